import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from hres_core.scenario.inputs import GeneratedLoad, LoadInput, Site, Time
from hres_core.series.site_data import read_site_data
from tests.series.made import fault, load_kw, read_load, said, starts, text

T = starts()
KW = load_kw(T)


def spiked():
    """9, 10, 11, 10, ... MW with one hour of 50 between 9 and 11: median 10, scaled deviation under 1.5."""
    mw = np.tile([9.0, 10, 11, 10], 2190)
    mw[401] = 50
    return mw, text({"time": T, "MW": mw})


def test_a_peak_is_kept_unless_the_user_asks():
    data = read_load(spiked()[1])
    assert data.load_mw.max() == 50
    assert said(data, "50 MW at 2023-01-17 17:00", "kept")


@pytest.mark.parametrize("method", ["linear", "centre", "pchip"])
def test_outliers_are_replaced_counted_and_shown_before_and_after(method):
    mw, content = spiked()
    data = read_load(content, outliers=method, scale=2)
    np.testing.assert_allclose(data.load_raw_mw, mw)
    mw[401] = 10
    np.testing.assert_allclose(data.load_mw, 2 * mw)
    assert said(data, "1 hour of outliers", "from 100 to 22 MW", "-80.0 MWh")
    assert said(data, "multiplied by 2")


def test_the_methods_differ_where_the_load_is_not_straight():
    mw = np.tile([9.0, 10, 11, 10], 2190)
    mw[400:403] = 11, 50, 11
    content = text({"time": T, "MW": mw})
    assert read_load(content, outliers="linear").load_mw[401] == 11
    assert read_load(content, outliers="centre").load_mw[401] == 10


def test_a_night_shift_is_not_taken_for_outliers():
    content = text({"time": T, "kW": np.where(T.hour < 8, KW / 100, 5000 + KW / 100)})
    assert fault(read_load, content, outliers="linear").key == "load.outliers"


def test_a_long_gap_is_filled_from_the_same_weekday():
    kept = np.ones(8760, dtype=bool)
    kept[2400:2448] = False
    data = read_load(text({"time": T[kept], "kW": KW[kept]}))
    assert any(np.allclose(data.load_mw[2400:2448], KW[at : at + 48] / 1000) for at in (2232, 2568))
    assert np.isnan(data.load_raw_mw).sum() == 48
    assert said(data, "1 gap", "48 hours from the nearest week")


def test_part_of_a_year_is_extended_only_by_choice():
    weekly = 1.0 + T.day_of_week
    content = text({"time": T[:2000], "MW": weekly[:2000]})
    question = fault(read_load, content)
    assert (question.key, question.choices) == ("load.extend", (True,))
    assert "83.3 days" in question.message
    data = read_load(content, extend=True)
    np.testing.assert_allclose(data.load_mw, weekly)
    assert said(data, "6,760 hours from the nearest week")


def test_a_few_days_cannot_be_extended():
    assert "only 3 days" in fault(read_load, text({"time": T[:72], "kW": KW[:72]}), extend=True).message


def test_a_stuck_meter_is_pointed_out():
    kw = KW.copy()
    kw[2400:2520] = 1111
    assert said(read_load(text({"time": T, "kW": kw})), "120 hours from 2023-04-11", "stuck")


def years_of(*levels):
    times = pd.date_range("2021", f"{2021 + len(levels)}", freq="h", inclusive="left")
    mw = np.array(levels)[times.year - 2021] * (1 + (times.day_of_week < 5))
    return pd.DataFrame({"time": times, "MW": mw})


def test_a_longer_record_gives_its_latest_year_or_the_one_named():
    content = text(years_of(1, 2, 6))
    latest = read_load(content)
    assert (latest.calendar.start.year, latest.load_mw.min()) == (2023, 6)
    assert said(latest, "2021-01-01 to 2023-12-31", "was used")
    assert read_load(content, year=2021).load_mw.min() == 1
    assert fault(read_load, content, year=2019).choices == (2021, 2022, 2023)


def test_years_are_averaged_with_weekdays_matched():
    data = read_load(text(years_of(1, 2, 6)), average_years=True)
    np.testing.assert_allclose(data.load_mw, 3 * (1 + (T.day_of_week < 5)))
    assert said(data, "3 years", "was 12 MW", "is 6 MW")


def test_a_year_in_monthly_files():
    files = {f"{n}.csv": text({"time": T[T.month == n], "kW": KW[T.month == n]}) for n in range(1, 13)}
    data = read_load(files.pop("1.csv"), files=files, more_files=list(files))
    np.testing.assert_allclose(data.load_mw, KW / 1000)


def test_files_that_disagree_are_refused():
    other = {"b.csv": text({"time": T, "kW": KW + 1})}
    question = fault(read_load, text({"time": T, "kW": KW}), files=other, more_files=["b.csv"])
    assert "different readings" in question.message


def made(**load):
    return read_site_data(Site(), Time(), None, LoadInput(**load), {})


def test_a_generated_load_meets_its_figures():
    figures = {"shifts_per_day": 2, "days_per_week": 5, "shutdowns_per_year": 2, "shutdown_share": 0.1}
    data = made(generated={"average_mw": 10, "peak_mw": 18, "minimum_mw": 3} | figures)
    mw = data.load_mw
    assert (mw.mean(), mw.max()) == pytest.approx((10, 18))
    assert (mw == 1).sum() == 2 * 3 * 24
    working = (T.day_of_week < 5) & (T.hour >= 6) & (T.hour < 22)
    assert mw[working & (mw > 1)].min() > mw[~working].max()
    assert data.load_generated and data.load_raw_mw is None and said(data, "not measured")


def test_a_load_from_bills_meets_each_month():
    energy, peak = [700 + 10 * n for n in range(12)], [2 + n / 10 for n in range(12)]
    months = pd.Series(made(monthly_bills={"energy_mwh": energy, "peak_mw": peak}).load_mw).groupby(T.month)
    np.testing.assert_allclose(months.sum(), energy)
    np.testing.assert_allclose(months.max(), peak)


def test_a_bill_whose_peak_is_below_its_average_names_the_month():
    bills = {"energy_mwh": [744] * 12, "peak_mw": [2, 2, 0.9, *[2] * 9]}
    assert "March" in fault(made, monthly_bills=bills).message


def test_a_minimum_above_the_peak_names_both_fields():
    with pytest.raises(ValidationError, match=r"minimum load \(30\) is above the peak \(20\)"):
        GeneratedLoad(average_mw=10, peak_mw=20, minimum_mw=30)
