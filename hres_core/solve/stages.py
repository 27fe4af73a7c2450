"""What every solve says as it goes. A study of many solves counts them instead."""

READING, BUILDING, SOLVING = ROUTINE = ("Reading the series", "Building the model", "Solving")
