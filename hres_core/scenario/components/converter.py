"""Plant that turns carriers into others."""

from __future__ import annotations

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from hres_core.scenario.components.base import Equipment, NumberOrSeries
from hres_core.scenario.fields import KeyFault, Section, field


class TemperatureUse(Section):
    """Heating or cooling of what passes through, such as a mine's air, in step with the weather."""

    alternatives: ClassVar = (("below_c", "above_c"),)

    carrier: str = field(..., "Carrier", "The carrier that supplies the heating or cooling.")
    per_kelvin: float = field(
        ...,
        "Consumption per kelvin",
        "For each unit of rated flow. A million m³ of air takes 0.335 MWh per kelvin.",
        gt=0,
    )
    below_c: float | None = field(
        None, "Heating below", "Colder air is heated to this temperature.", unit="°C", ge=-60, le=60
    )
    above_c: float | None = field(
        None, "Cooling above", "Warmer air is cooled to this temperature.", unit="°C", ge=-60, le=60
    )

    @model_validator(mode="after")
    def _check_set_point(self) -> Self:
        self.require_one_of("below_c", "above_c")
        return self


class Converter(Equipment):
    """Turns carriers into others. Its size rates the main output, or the main input."""

    alternatives: ClassVar = (("efficiency", "input_per_output"),)

    kind: Literal["converter"] = field("converter", "Kind", "Turns carriers into others.")
    input: str = field(..., "Input", "The main carrier that it consumes.", advanced=True)
    output: str = field(..., "Output", "The main carrier that it produces.", advanced=True)
    efficiency: float | None = field(
        None,
        "Efficiency",
        "Energy output divided by energy input, on lower heating values.",
        unit="share",
        gt=0,
        le=20,
    )
    input_per_output: float | None = field(
        None,
        "Fuel consumption",
        "The fuel or other input consumed for each unit of output. It is the slope of the fuel curve.",
        unit="{input}/{output}",
        gt=0,
    )
    sized_by: Literal["output", "input"] = field(
        "output", "Rated by", "Whether its capacity is stated as output or as input.", advanced=True
    )
    connection_efficiency: float = field(
        1.0,
        "Connection efficiency",
        "The efficiency of the inverter, transformer or other link on its rated side.",
        unit="share",
        advanced=True,
        gt=0,
        le=1,
    )
    other_flows: dict[str, float] = field(
        dict,
        "Other flows",
        "Other carriers that are produced (+) or consumed (−) for each unit of rated flow.",
        advanced=True,
    )
    temperature_uses: tuple[TemperatureUse, ...] = field(
        (),
        "Heating and cooling",
        "Other carriers that are consumed as the air temperature requires.",
        advanced=True,
    )
    availability: NumberOrSeries | None = field(
        None,
        "Availability",
        "The share of its capacity that can run at each time. With no capacity, it runs whenever this is above 0.",
        unit="share",
        advanced=True,
    )
    variable_cost: float = field(
        0.0,
        "Variable O&M",
        "The operating and maintenance cost for each unit of rated flow, excluding fuel.",
        unit="{currency}/{amount}",
        price=True,
        ge=0,
    )
    emission_factor: float = field(
        0.0,
        "Direct emissions",
        "Scope 1 CO₂e for each unit of rated flow, such as methane slip, on top of the fuel's emission factor.",
        unit="kg/{amount}",
        advanced=True,
        price=True,
        ge=0,
    )
    idle_input: float = field(
        0.0,
        "No-load fuel consumption",
        "The fuel consumed each hour by each unit of running capacity. It is the intercept of the fuel curve.",
        unit="{input}/h/{size}",
        advanced=True,
        ge=0,
    )
    min_load: float = field(
        0.0,
        "Minimum load",
        "The lowest output, as a share of the running capacity.",
        unit="share",
        advanced=True,
        ge=0,
        le=1,
    )
    start_cost: float = field(
        0.0,
        "Start-up cost",
        "Fuel and wear for one start of one unit. Only the operation study counts starts.",
        unit="{currency}",
        advanced=True,
        price=True,
        ge=0,
    )
    derating_per_1000_m: float = field(
        0.0,
        "Altitude derating",
        "Capacity lost for each 1,000 m above the rated altitude.",
        unit="share",
        advanced=True,
        ge=0,
        le=0.3,
    )
    rated_altitude_m: float = field(
        1000.0,
        "Rated altitude",
        "It gives its full capacity up to this elevation.",
        unit="m",
        advanced=True,
        ge=0,
    )
    outage_share: float = field(
        0.0,
        "Outage rate",
        "Share of the time that it is out of service. It counts in the resilience index only.",
        unit="share",
        advanced=True,
        ge=0,
        le=1,
    )
    spare_units: int = field(
        0, "Spare units", "The number of standby units: 1 for N+1.", unit="units", advanced=True, ge=0, le=20
    )
    spinning: bool = field(
        False,
        "Provides spinning reserve",
        "Its running capacity provides spinning reserve and counts towards the minimum running generation.",
        advanced=True,
    )

    @property
    def carrier(self) -> str:
        """The carrier of the rated flow."""
        return self.output if self.sized_by == "output" else self.input

    @property
    def has_size(self) -> bool:
        return super().has_size or self.spinning or self.spare_units > 0

    @model_validator(mode="after")
    def _check_conversion(self) -> Self:
        self.require_one_of("efficiency", "input_per_output")
        if self.input == self.output:
            raise KeyFault("output", "must differ from the input.")
        if self.spare_units and self.unit_size is None:
            raise KeyFault("unit_size", "is needed to keep a spare unit. Give the size of one unit.")
        if self.spinning and self.sized_by != "output":
            raise KeyFault("spinning", "needs a capacity that is rated by its output, not its input.")
        return self
