import gzip

import numpy as np
import pandas as pd
import pytest

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.gene_sets.annotation_files import annotation_kind, read_annotation
from bngc_dash.gene_sets.catalog import build_catalog
from bngc_dash.preparing.choices import Files, Preparation
from bngc_dash.preparing.dataset import matrix_dataset
from bngc_dash.reading import matrix_from_frame, read_matrix
from tests.made_up import modules

# A made-up bacterium, most of whose genes are spelled as E. coli's are.
NAMES = "rpsA rplB tufA fusA infB prfA tsf alaS cheA tar fliG motA mcpU aer trg flgE pgk eno gapA"
SYMBOLS = [*NAMES.split(), "tpiA", "pykF", "fbaA", "pgi", "gpmA"]
ACCESSIONS = [f"A0A9Z9ZZ{k:02}" for k in range(24)]
TERMS = [
    ("translation", "GO:0006412"),
    ("chemotaxis", "GO:0006935"),
    ("glycolytic process", "GO:0006096"),
]
GENES = [(ACCESSIONS[k], SYMBOLS[k], *TERMS[k // 8]) for k in range(24)]
TABLE = pd.DataFrame(
    {
        "Entry": accession,
        "Protein names": f"The {symbol} protein (EC 1.1.1.1) (Another name)",
        "Gene Names": f"{symbol} SMc{k:05}",
        "Organism": "Rhizobium meliloti (strain 1021) (Ensifer meliloti)",
        "Length": 100 + k,
        "Gene Ontology (biological process)": f"{name} [{term}]; growth [GO:0040007]",
    }
    for k, (accession, symbol, name, term) in enumerate(GENES)
)
FILES = {
    "search.fasta": "".join(
        f">tr|{a}|{a}_RHIME The {s} protein OS=Rhizobium meliloti (strain 1021) OX=266834 GN={s} "
        "PE=3 SV=1\r\nMSHRK\r\nFSAPR\r\n"
        for a, s, _, _ in GENES
    ),
    "uniprot.tsv": TABLE.to_csv(sep="\t", index=False),
    "all_aspects.tsv": TABLE.rename(columns=lambda h: h.replace("biological process", "GO")).to_csv(
        sep="\t", index=False
    ),
    "goa.gaf": "!gaf-version: 2.2\n"
    + "".join(
        f"UniProtKB\t{a}\t{s}\t{relation}\t{term}\tGO_REF:1\tIEA\t\tP\tThe {s} protein\t\tprotein\n"
        for a, s, _, own in GENES
        for relation, term in (("involved_in", own), ("NOT|involved_in", "GO:0006412"))
    ),
}


def dataset(path, names=ACCESSIONS):
    matrix = matrix_from_frame(modules(n=30, k=3, names=names)[0])
    return matrix_dataset(matrix, Preparation(), None, files=Files(annotation=path))


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("name", FILES)
def test_each_kind_of_file_gives_symbols_and_descriptions(name, packed, tmp_path):
    content = FILES[name].encode()
    (path := tmp_path / "file").write_bytes(gzip.compress(content) if packed else content)
    found = dataset(path).identities
    assert annotation_kind(path) and found.organism.key == "other"
    assert found.labels == SYMBOLS and found.descriptions[0] == "The rpsA protein"
    catalog = build_catalog(found)
    if name == "search.fasta":
        assert "uniprot.org" in catalog.warning and "Rhizobium meliloti" in catalog.sentence
    else:
        assert catalog.members(catalog.titles.index("Translation")).tolist() == list(range(8))
        assert not catalog.warning


def test_loci_match_and_the_saved_analysis_needs_the_file_no_more(tmp_path):
    TABLE.to_excel(path := tmp_path / "uniprot.xlsx", index=False)
    frame = modules(n=60, k=3, names=[f"SMc{k:05}" for k in range(24)])[0]
    analyze(analyze(frame, sweeps=40), annotation=path).save(tmp_path / "saved.bngc")
    path.unlink()
    saved = load_analysis(tmp_path / "saved.bngc")
    names = set(saved.partition.set_scores.names)
    assert names == {
        "Translation",
        "Chemotaxis",
        "Glycolytic process",
    }
    assert saved.clusters["gene"].tolist() == SYMBOLS and "uniprot.xlsx" in saved.methods


def test_a_table_leads_from_accessions_to_a_built_in_organisms_loci(tmp_path):
    loci = "RCA At2g39730", "CLPP2 NCLPP7 At5g23140"
    table = TABLE.head(2).assign(**{"Gene Names": loci, "Organism": "Arabidopsis thaliana"})
    table.to_csv(path := tmp_path / "uniprot.csv", index=False)
    found = dataset(path).identities
    assert found.organism.key == "arabidopsis" and found.genes[:2] == [("RCA",), ("NCLPP7",)]


@pytest.mark.parametrize(
    ("header", "symbol", "description"),
    [
        ("sp|Q4R572-2|1433B_MACFA Isoform Short of 14-3-3 OS=Macaca fascicularis OX=9541 GN=YWHAB",
         "YWHAB", "Isoform Short of 14-3-3"),
        ("XP_015636.1 actin-1 [Oryza sativa Japonica Group]", "", "actin-1"),
        ("ENSBTAP01.2 pep chromosome:X gene:ENSBTAG01.1 gene_symbol:ALB description:albumin [Sour]",
         "ALB", "albumin"),
        ("AT1G01090.1 | Symbols: PDH-E1, X | pyruvate dehydrogenase | chr1:47705", "PDH-E1",
         "pyruvate dehydrogenase"),
    ],
)  # fmt: skip
def test_headers_of_other_databases(header, symbol, description, tmp_path):
    (path := tmp_path / "x.fa").write_text(f">{header}\nMSHRK\n")
    (entry,) = read_annotation(path)
    assert (entry.symbol, entry.description) == (symbol, description)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (">sp|P04637|P53_HUMAN p53\nMEEP\n", "lists none of these proteins. It has “P04637”"),
        ("sample,group\na,b\n", "no annotation file"),
        ("", "empty"),
    ],
)
def test_a_file_that_does_not_serve_is_refused_with_the_cause(content, said, tmp_path):
    (path := tmp_path / "file").write_text(content)
    with pytest.raises(InputError, match=said):
        dataset(path)


def test_another_organisms_file_is_refused_though_it_shares_a_few_symbols(tmp_path):
    (path := tmp_path / "file").write_text(FILES["search.fasta"])
    with pytest.raises(InputError, match="lists none of these proteins"):
        dataset(path, ["PGK", "TAR", *(f"RPL{k}" for k in range(3, 25))])


def test_a_matrix_with_uniprots_headings_is_no_annotation(tmp_path):
    TABLE.join(pd.DataFrame(np.ones((24, 6)))).to_csv(path := tmp_path / "matrix.csv", index=False)
    assert not annotation_kind(path)


def test_a_column_of_organisms_keeps_human_genes_from_the_others(tmp_path):
    table = modules(n=8, k=3, names=[f"RPL{k}" for k in range(3, 27)])[0].T
    table.insert(0, "PG.Organisms", ["Bos taurus"] + ["Homo sapiens"] * 23)
    table.rename_axis("PG.Genes").to_csv(path := tmp_path / "report.tsv", sep="\t")
    found = matrix_dataset(read_matrix(path), Preparation(), None).identities
    assert np.flatnonzero(found.is_foreign).tolist() == [0] and not found.mapped[0]
