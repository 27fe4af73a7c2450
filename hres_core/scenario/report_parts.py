"""The report's sections, apart from the schema so that a command's help can list them quickly."""

REPORT_PARTS = {
    "design": "The design",
    "front": "Pareto front",
    "costs": "Costs and emissions",
    "business_case": "Business case",
    "dispatch": "How it runs",
    "assumptions": "Assumptions",
    "data": "Where the data came from",
    "evidence": "Solver evidence",
}
"""The sections that may be left out, besides the studies'. The first page never is."""
