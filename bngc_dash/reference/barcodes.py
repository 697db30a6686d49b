"""Read what a TCGA barcode says about its sample."""

import re
from collections.abc import Iterable

_BARCODE = re.compile(r"TCGA[-._]\w{2}[-._]\w{4}[-._](\d\d)", re.IGNORECASE)
_SAMPLE_TYPES = {
    "01": "Primary tumour",
    "02": "Recurrent tumour",
    "03": "Primary blood cancer",
    "05": "Additional primary tumour",
    "06": "Metastasis",
    "07": "Additional metastasis",
    "10": "Normal blood",
    "11": "Normal tissue",
    "20": "Control",
}


def sample_types(samples: Iterable[str]) -> list[str] | None:
    """Return each sample's type, or None unless most of the names are barcodes."""
    codes = [match[1] if (match := _BARCODE.match(name)) else "" for name in samples]
    if sum(map(bool, codes)) <= len(codes) / 2:
        return None
    return [code and _SAMPLE_TYPES.get(code, f"Type {code}") for code in codes]
