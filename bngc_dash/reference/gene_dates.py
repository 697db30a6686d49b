"""Recover the genes that spreadsheets turn into dates, in a matrix or in a gene set."""

import datetime
import re

# The gene families that look like dates: month → symbol and highest member.
_DATE_GENES = {2: ("FEB", 11), 3: ("MARCH", 11), 4: ("APR", 3), 9: ("SEPT", 15), 10: ("OCT", 11),
               11: ("NOV", 1), 12: ("DEC", 2)}  # fmt: skip
_MONTHS = {"feb": 2, "mar": 3, "mär": 3, "mrz": 3, "apr": 4, "sep": 9, "oct": 10, "okt": 10,
           "nov": 11, "dec": 12, "dez": 12}  # fmt: skip
_MONTH = rf"({'|'.join(_MONTHS)})(?:ch|t|s|z)?\.?"


def undo_date(name: str) -> str | None:
    """Return the gene that a spreadsheet turned into this date: SEPT2 for 2-Sep or 2021-09-02."""
    if name.isalnum():
        return None
    text = name.lower()
    if match := re.fullmatch(rf"(\d\d?)[-./ ]+{_MONTH}(?:[- ]\d{{2,4}})?", text):
        readings = [(_MONTHS[match[2]], int(match[1]))]
    elif match := re.fullmatch(rf"{_MONTH}[- ](0\d|1[0-5])", text):
        readings = [(_MONTHS[match[1]], int(match[2]))]
    elif match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)(?:[ t]00:00:00)?", text):
        year, month, day = map(int, match.groups())
        # Some locales take SEPT2 for September 2002. Files that old no longer hold a SEPT1.
        readings = [(month, year - 2000 if day == 1 and 2000 < year < 2013 else day)]
    elif match := re.fullmatch(r"(\d\d?)([/.])(\d\d?)\2(?:\d\d){1,2}", text):
        readings = [(int(match[3]), int(match[1]))]
        if match[2] == "/":
            readings.append((int(match[1]), int(match[3])))
    else:
        return None
    # February's and April's symbols are rare aliases, so they never compete with another reading.
    genes = {
        f"{_DATE_GENES[month][0]}{number}"
        for month, number in readings
        if month in _DATE_GENES
        and 1 <= number <= _DATE_GENES[month][1]
        and (len(readings) == 1 or month not in (2, 4))
    }
    # There are 14 septins. The 15th of September was the selenoprotein SEP15.
    return genes.pop().replace("SEPT15", "SEP15") if len(genes) == 1 else None


def date_of_serial(name: str) -> str:
    """Return the date that Excel stores as this number, or else the name itself."""
    if re.fullmatch(r"3[6-9]\d{3}|4\d{4}", name):
        date = datetime.date(1899, 12, 30) + datetime.timedelta(int(name))
        if date.year <= datetime.date.today().year:  # Excel supplies the year of the typing
            return date.isoformat()
    return name


def is_date(name: str) -> bool:
    """Return whether a name has the form of a date."""
    return bool(
        re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d\d?([/.])\d\d?\1\d{2,4}|\d\d?-[A-Z][a-z]{2}", name)
    )
