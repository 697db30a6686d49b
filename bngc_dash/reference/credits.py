"""List the built-in libraries' names, releases and citations. `--help` imports this."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from bngc_dash.support.errors import InputError


@dataclass(frozen=True)
class Credit:
    """A credit names a source of built-in data, as the page and the methods text give it."""

    title: str
    release: str
    citation: str
    about: str = ""
    more_citations: tuple[str, ...] = ()  # any others that the source asks for

    @property
    def citations(self) -> tuple[str, ...]:
        return self.citation, *self.more_citations


PATHWAYS, CELL_TYPES, CHROMOSOMES = "pathways", "cell-types", "chromosomes"
_GO = (
    "The Gene Ontology Consortium. The Gene Ontology knowledgebase in 2023. "
    "Genetics 224:iyad031 (2023)."
)
_GO_TOO = (
    "Ashburner M et al. Gene Ontology: tool for the unification of biology. "
    "Nature Genetics 25:25 (2000).",
    "The Gene Ontology Consortium. Gene Ontology Data Archive, as of March 2026. "
    "doi:10.5281/zenodo.1205166.",
)
LIBRARIES = {
    "complexportal": Credit(
        "Complex Portal",
        "July 2022",
        "Meldal BHM et al. Complex Portal 2022. Nucleic Acids Research 50:D578 (2022).",
        "Curated complexes",
    ),
    "go-cc": Credit("GO component", "March 2026", _GO, "Places in the cell", _GO_TOO),
    "go-bp": Credit("GO process", "March 2026", _GO, "Biological processes", _GO_TOO),
    "reactome": Credit(
        "Reactome",
        "about version 92",
        "Milacic M et al. The Reactome Pathway Knowledgebase 2024. "
        "Nucleic Acids Research 52:D672 (2024).",
        "Curated pathways",
    ),
    "hallmark": Credit(
        "Hallmark",
        "MSigDB 2025.1",
        "Liberzon A et al. The Molecular Signatures Database hallmark gene set collection. "
        "Cell Systems 1:417 (2015).",
        "50 broad programmes",
    ),
    "wikipathways": Credit(
        "WikiPathways",
        "August 2026",
        "Agrawal A et al. WikiPathways 2024. Nucleic Acids Research 52:D679 (2024).",
        "Community pathways",
    ),
    CELL_TYPES: Credit(
        "Cell types",
        "model-labelled markers, with MSigDB C8 2023.2",
        "Liberzon A et al. Molecular signatures database (MSigDB) 3.0. "
        "Bioinformatics 27:1739 (2011).",
        "Also blood, and keratins from handling",
    ),
    CHROMOSOMES: Credit(
        "Chromosomes",
        "NCBI Gene, September 2022",
        "Brown GR et al. Gene: a gene-centered information resource at NCBI. "
        "Nucleic Acids Research 43:D36 (2015).",
        "Arms and bands, for copy number and sex",
    ),
    PATHWAYS: Credit(
        "12 pathways",
        "Akbani et al. 2014",
        "Akbani R et al. A pan-cancer proteomic perspective on The Cancer Genome Atlas. "
        "Nature Communications 5:3887 (2014).",
        "For antibody panels",
    ),
}
GENE_LIBRARIES = tuple(key for key in LIBRARIES if key != PATHWAYS)
STRING = Credit(
    "STRING",
    "version 12.0",
    "Szklarczyk D et al. The STRING database in 2023. Nucleic Acids Research 51:D638 (2023).",
)
HGNC = Credit(
    "HGNC", "June 2026", "Seal RL et al. Genenames.org. Nucleic Acids Research 51:D1003 (2023)."
)
ENSEMBL = Credit(
    "Ensembl",
    "January 2024",
    "Harrison PW et al. Ensembl 2024. Nucleic Acids Research 52:D891 (2024).",
)
UNIPROT = Credit(
    "UniProt",
    "2019 to 2024",
    "The UniProt Consortium. UniProt: the Universal Protein Knowledgebase in 2023. "
    "Nucleic Acids Research 51:D523 (2023).",
)
NCBI_GENE = Credit("NCBI Gene", "2019 to 2025", LIBRARIES[CHROMOSOMES].citation)
ALLIANCE = Credit(
    "Alliance of Genome Resources",
    "",
    "Alliance of Genome Resources Consortium. Updates to the Alliance of Genome Resources central "
    "infrastructure. Genetics 227:iyae049 (2024).",
)
TAIR = Credit(
    "TAIR",
    "public release of March 2018",
    "Berardini TZ et al. The Arabidopsis Information Resource. Genesis 53:474 (2015).",
)

_SPELLINGS: dict[str, tuple[str, ...]] = {re.sub(r"\W", "", key): (key,) for key in LIBRARIES}
_SPELLINGS |= {re.sub(r"\W", "", s.title).lower(): (key,) for key, s in LIBRARIES.items()}
_SPELLINGS |= {"all": GENE_LIBRARIES, "go": ("go-cc", "go-bp")}


def library_keys(names: Iterable[str]) -> tuple[str, ...]:
    """Return the keys of the libraries that a user named in any spelling, in their usual order."""
    chosen: set[str] = set()
    for name in (part for listed in names for part in listed.split(",")):
        if not (keys := _SPELLINGS.get(re.sub(r"[\W_]", "", name).lower())):
            raise InputError(
                f"There is no library “{name}”. Choose from {', '.join(LIBRARIES)}, go and all."
            )
        chosen.update(keys)
    return tuple(key for key in LIBRARIES if key in chosen)
