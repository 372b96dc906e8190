"""One module a feature: its parameters, the function that answers, and the shape of the answer."""
