import gzip

import pytest

from bngc_dash.errors import InputError
from bngc_dash.reading import limits, read_gene_sets
from tests.reading.tables import example, text, tsv, xlsx

SETS = {"Growth signals": ["EGFR", "Akt_pS473", "mtor"], "Repair": ["TP53", "ATM"]}
PAIRS = [[name, member] for name, members in SETS.items() for member in members]
GMT = [[name, "na", *members] for name, members in SETS.items()]

WRITTEN = {
    "gmt": tsv(GMT),
    "gmt with no descriptions": tsv([[name, "", *members, ""] for name, members in SETS.items()]),
    "gmt packed": gzip.compress(tsv(GMT).encode("utf-16")),
    "gmt through Excel": xlsx({"a": GMT}),
    "pairs": text(PAIRS),
    "pairs reversed": text([pair[::-1] for pair in PAIRS], ";"),
    "header": text([["Pathway", "Gene symbol"], *PAIRS, PAIRS[0]]),
    "header reversed": tsv([["gene", "gs_name"], *[pair[::-1] for pair in PAIRS]]),
    "title": "My sets\n\n" + tsv([["set", "gene"], *PAIRS]),
    "row numbers": text([["", "term", "gene"], *[[k, *pair] for k, pair in enumerate(PAIRS)]]),
    "lists": tsv([[name, ", ".join(members)] for name, members in SETS.items()]),
}


@pytest.mark.parametrize("way", WRITTEN)
def test_reads_the_same_however_written(save, way):
    assert read_gene_sets(save(WRITTEN[way])) == SETS


def test_unknown_members_are_told_from_sets_by_repeats(save):
    assert read_gene_sets(save("x1,a\nx2,a\nx3,b\n")) == {"a": ["x1", "x2"], "b": ["x3"]}


def test_dates_become_genes_again(save):
    assert read_gene_sets(save("a\tna\t2-Sep\tEGFR\n")) == {"a": ["SEPT2", "EGFR"]}


@pytest.mark.parametrize(
    "content", ["", "EGFR\nTP53\n", "Here are the sets\n", b"%PDF", example().to_csv()]
)
def test_not_gene_sets(save, content):
    with pytest.raises(InputError):
        read_gene_sets(save(content))


def test_too_many_sets(save, monkeypatch):
    monkeypatch.setattr(limits, "MAX_GENE_SETS", 1)
    with pytest.raises(InputError, match="limit"):
        read_gene_sets(save(tsv(GMT)))


def test_a_set_name_in_another_case_is_the_same_set(save):
    assert read_gene_sets(save("Repair,TP53\nREPAIR,ATM\n")) == {"Repair": ["TP53", "ATM"]}


@pytest.mark.parametrize("encoding", ["cp1253", "gb18030", "cp932", "cp949", "cp950"])
def test_greek_letters_in_a_legacy_code_page(save, encoding):
    content = "TGF-β,β-Catenin\nTGF-β,NF-κB\n".encode(encoding)
    assert read_gene_sets(save(b"set,gene\n" + content)) == {"TGF-β": ["β-Catenin", "NF-κB"]}


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1252", "Réparation"), ("cp1251", "Восстановление повреждений ДНК")]
)
def test_clear_code_pages(save, encoding, name):
    assert read_gene_sets(save(f"{name}\tna\tATM\n".encode(encoding))) == {name: ["ATM"]}


@pytest.mark.parametrize(("encoding", "name"), [("gb18030", "凋亡"), ("cp1251", "Рост")])
def test_a_doubtful_code_page_is_refused_unless_only_in_descriptions(save, encoding, name):
    with pytest.raises(InputError, match="UTF-8"):
        read_gene_sets(save(f"{name}\tna\tATM\n".encode(encoding)))
    assert read_gene_sets(save(f"a\t{name}\tATM\n".encode(encoding))) == {"a": ["ATM"]}
