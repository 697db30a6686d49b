"""How the page writes a number, so that a card and a table give the same digits."""

PROBABILITIES = ("p_value", "q_value")  # the endings of the columns that hold them


def written(value: float, sign: str = "") -> str:
    """Write two decimals, or two digits of a value that would round to nothing.

    A `sign` of "+" is written before a positive value.
    """
    return f"{value:{sign}.2g}" if 0 < abs(value) < 0.01 else f"{value:{sign}.2f}"
