"""The currency and its exchange rate. A change waits until the user says what becomes of the amounts."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from hres_core.api.scenarios import Conversion, conversions, convert_currency, rate_doubts
from hres_core.errors import InputError
from hres_ui.inputs.doubts import show_doubt
from hres_ui.inputs.editor import Editor
from hres_ui.inputs.form import PENDING_CURRENCY, Form
from hres_ui.inputs.place import FormSection
from hres_ui.inputs.widgets import number_box
from hres_ui.inputs.wording import fault_words, place_of
from hres_ui.text import escape_markdown


def _in_use(editor: Editor) -> dict[str, Any]:
    economics = editor.scenario.economics
    return {"currency": economics.currency, "per_usd": economics.per_usd}


def _type(editor: Editor, name: str, value: Any) -> None:
    typed = editor.views.pop(PENDING_CURRENCY, _in_use(editor)) | {name: value}
    if name == "currency":
        # One currency's rate says nothing of another's.
        typed["currency"] = value.strip().upper() or "USD"
        is_same = typed["currency"] == editor.scenario.economics.currency
        typed["per_usd"] = editor.scenario.economics.per_usd if is_same else None
    if typed != _in_use(editor):
        editor.views[PENDING_CURRENCY] = typed


def currency_fields(economics: FormSection) -> None:
    form, editor = economics.form, economics.form.editor
    typed = editor.views.get(PENDING_CURRENCY, _in_use(editor))
    currency, per_usd = typed["currency"], typed["per_usd"]
    grid = st.grid(4, min_column_width=160)
    with grid.cell():
        key = form.bind("field:economics.currency", currency, partial(_type, editor, "currency"))
        st.text_input("Currency", currency, key=key, help=economics.field("currency").help)
    if currency != "USD":
        with grid.cell(), st.container(gap="xxsmall"):
            label, take = escape_markdown(f"1 USD = … {currency}"), partial(_type, editor, "per_usd")
            about = economics.field("per_usd").help
            number_box(
                form, "field:economics.per_usd", label, per_usd, take, help=about, placeholder="Exchange rate"
            )
            if PENDING_CURRENCY not in editor.views:
                form.show_faults("economics.per_usd")
            elif isinstance(per_usd, float) and per_usd > 0:
                for doubt in rate_doubts(currency, per_usd):
                    show_doubt(doubt, lambda changes: _type(editor, "per_usd", changes["economics.per_usd"]))
    if PENDING_CURRENCY in editor.views:
        # The rate in use is being replaced, so it is no longer worth a question.
        form.doubts = [doubt for doubt in form.doubts if doubt.key != "economics.per_usd"]
        with st.container(border=True):
            _offer(form, currency, per_usd)


def _offer(form: Form, currency: str, per_usd: Any) -> None:
    editor, found = form.editor, list[Conversion]()
    st.markdown("**Convert the existing amounts?** Nothing changes until you choose.")
    try:
        found = conversions(editor.scenario, currency, per_usd)
    except InputError as error:
        st.markdown(f":orange[{escape_markdown(' '.join(fault_words(editor, one) for one in error.faults))}]")
    is_correction = currency == editor.scenario.economics.currency
    has_both = len({one.is_default for one in found}) > 1

    def finish(only_defaults: bool | None) -> None:
        if only_defaults is None:
            editor.edit({"economics.currency": currency, "economics.per_usd": per_usd})
        else:
            editor.replace(convert_currency(editor.scenario, currency, per_usd, only_defaults=only_defaults))
        editor.views.pop(PENDING_CURRENCY, None)

    with st.container(horizontal=True):
        # When only the rate is corrected, what was typed in this currency is most likely right as it is.
        if is_correction and has_both:
            st.button(
                "Convert only the catalogue's amounts", type="primary", on_click=form.action(finish, True)
            )
        if found:
            kind: Any = "secondary" if is_correction and has_both else "primary"
            st.button("Convert all amounts", type=kind, on_click=form.action(finish, False))
        if has_both and not is_correction:
            st.button("Convert only the catalogue's amounts", on_click=form.action(finish, True))
        st.button("Keep the numbers as they are", on_click=form.action(finish, None))
        st.button("Cancel", type="tertiary", on_click=lambda: editor.views.pop(PENDING_CURRENCY, None))
    if found:
        rows = [
            {
                "Amount": escape_markdown(place_of(editor, one.key)),
                f"Now ({editor.scenario.economics.currency})": _words(one.before),
                f"Converted ({currency})": _words(one.after),
                "From": "Catalogue" if one.is_default else "Typed",
            }
            for one in found
        ]
        st.table(rows, border="horizontal", hide_index=True, alt="Each amount before and after conversion")


def _words(value: Any) -> str:
    return f"{value:,.10g}" if isinstance(value, int | float) else "several values"
