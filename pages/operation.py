"""Operation: the selected design, run through the year on a rolling horizon."""

from hres_ui.inputs.page import form_page
from hres_ui.studies.operation import operation_page

form_page("Operation", {"Operation": operation_page}, shows_results=True)
