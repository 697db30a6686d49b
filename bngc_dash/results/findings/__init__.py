"""Choose, fold and name what responds to a question: the short list that a biologist would write."""
