"""Choose: stakeholders' rankings, a third objective, and designs that cost nearly the same."""

from hres_ui.inputs.page import form_page
from hres_ui.studies import choose

form_page(
    "Choose",
    {
        "Stakeholders": choose.stakeholders_tab,
        "A third objective": choose.trade_off_tab,
        "Near-optimal alternatives": choose.alternatives_tab,
    },
    shows_results=True,
)
