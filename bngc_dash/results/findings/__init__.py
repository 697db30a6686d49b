"""Choose, fold and name what responds to a question, as a biologist would list it."""
