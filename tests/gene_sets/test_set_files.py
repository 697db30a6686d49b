import gzip
from itertools import permutations, zip_longest
from pathlib import Path

import pandas as pd
import pytest

from bngc_dash.gene_sets import set_files
from bngc_dash.gene_sets.set_files import read_gene_sets
from bngc_dash.support.errors import InputError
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
    "lists after semicolons": text([[name, ",".join(own)] for name, own in SETS.items()], ";"),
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


def test_entrez_ids_saved_as_decimals_are_no_measurements(tmp_path):
    ids = ["4171.0", "4172.0", "7157.0", "207.0"]
    (tmp_path / "sets.csv").write_text("set,gene\n" + "".join(f"mine,{id}\n" for id in ids))
    assert read_gene_sets(tmp_path / "sets.csv") == {"mine": ids}


def test_too_many_sets(save, monkeypatch):
    monkeypatch.setattr(set_files, "MAX_GENE_SETS", 1)
    with pytest.raises(InputError, match="limit"):
        read_gene_sets(save(tsv(GMT)))


def test_a_set_name_in_another_case_is_the_same_set(save):
    assert read_gene_sets(save("Repair,TP53\nREPAIR,ATM\n")) == {"Repair": ["TP53", "ATM"]}


@pytest.mark.parametrize("encoding", ["cp1253", "gb18030", "cp932", "cp949", "cp950"])
def test_greek_letters_in_a_legacy_code_page_are_never_garbled(save, encoding):
    content = "TGF-β,β-Catenin\nTGF-β,NF-κB\n".encode(encoding)
    try:
        assert read_gene_sets(save(b"set,gene\n" + content)) == {"TGF-β": ["β-Catenin", "NF-κB"]}
    except InputError as error:  # the same bytes are letters in several code pages
        assert "CSV UTF-8" in str(error)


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


COLUMNS = {
    "Cell cycle": ["CCNB1", "PCNA"],
    "RTK": ["EGFR", "ERBB2", "SRC", "SHC1", "NTRK2", "ROS1", "Akt_pS473"],
    "Mouse set": ["Nup98", "Xpo1", "Ran"],
    "MTOR": ["RPTOR", "TSC2"],
}


def in_columns(sets):
    return [list(sets), *map(list, zip_longest(*sets.values(), fillvalue=""))]


def padded(sets):
    return pd.DataFrame({name: pd.Series(members) for name, members in sets.items()})


@pytest.mark.parametrize("chosen", [[0], [0, 1], [1, 0], [1, 2, 0], [0, 1, 2, 3], [3, 2, 1, 0]])
@pytest.mark.parametrize(
    "write",
    [
        lambda sets: text(in_columns(sets)),
        lambda sets: xlsx({"a": in_columns(sets)}),
        lambda sets: "".join(line.rstrip() + "\n" for line in tsv(in_columns(sets)).splitlines()),
        lambda sets: text([[c for cell in row for c in ("", cell)] for row in in_columns(sets)]),
        lambda sets: tsv(in_columns({name: ["na", *genes] for name, genes in sets.items()})),
        lambda sets: padded(sets).to_csv(na_rep="NA"),
        lambda sets: padded(sets).to_csv(sep="\t", index_label=False),
    ],
    ids=["csv", "workbook", "trimmed", "spaced", "gmx", "row numbers", "R row numbers"],
)
def test_one_set_in_each_column(save, chosen, write):
    sets = dict(list(COLUMNS.items())[k] for k in chosen)
    assert read_gene_sets(save(write(sets))) == sets


@pytest.mark.parametrize(
    "content",
    [
        "EGFR,TP53\nSRC,ATM\nPTEN,CDK1\n",
        "EGFR,TP53,MYC\nSRC,ATM,BAX\nPTEN,CDK1,BCL2\n",
        "Repair,TP53\n,ATM\nEMT,VIM\n,CDH2\n",
        "one,two\nfoo,bar\nbaz,qux\n",
        "Growth,Repair\nEGFR,TP53,MYC\nSRC,ATM,BAX\n",
    ],
)
def test_sets_that_could_be_rows_or_columns_are_refused(save, content):
    with pytest.raises(InputError, match="in rows or in columns"):
        read_gene_sets(save(content))


@pytest.mark.parametrize(
    "content",
    [
        "TP53,MDM2\nTP53,BAX\nMYC,CDK4\n",
        "TP53\t\tMDM2\tBAX\nMYC\t\tCDK4\n",
        "TP53\tTP53\tMDM2\tBAX\nMYC\tMYC\tCDK4\n",
        "TP53\tMDM2;BAX\nMYC\tCDK4\n",
    ],
)
def test_sets_named_after_genes_are_not_columns(save, content):
    assert read_gene_sets(save(content)) == {"TP53": ["MDM2", "BAX"], "MYC": ["CDK4"]}


@pytest.mark.parametrize(
    "content",
    [
        "set1\thsa04110\t{0}\t{1}\nset2\thsa04115\t{2}\t{3}\n",
        "set1\tset1\t{0}\t{1}\nset2\tset2\t{2}\t{3}\n",
        "Set,Gene\nset1,{0}\n,{1}\nset2,{2}\n,{3}\n",
    ],
)
@pytest.mark.parametrize("members", ["EGFR SRC ATM BAX", "prot_a prot_b prot_c prot_d"])
def test_coded_descriptions_and_merged_set_names(save, content, members):
    members = members.split()
    expected = {"set1": members[:2], "set2": members[2:]}
    assert read_gene_sets(save(content.format(*members))) == expected


@pytest.mark.parametrize(
    "members",
    [
        "CDK1 CCNB1 PLK1 FN1 VIM",
        "Cdk1 Ccnb1 Plk1 Fn1 Vim",
        "P1 P2 P3 P4 P5",
        "CDC28 CLB2 SIC1 ACT1 TUB2",
    ],
)
@pytest.mark.parametrize("header", ["", "Pathway,Genes\n", "set,gene 1,gene 2,gene 3\n"])
def test_a_set_in_each_row_needs_no_description(save, members, header):
    genes = members.split()
    sets = {"cell cycle": genes[:3], "adhesion": genes[3:], "lone": genes[:1]}
    rows = "".join(",".join([name, *own]) + "\n" for name, own in sets.items())
    assert read_gene_sets(save(header + rows)) == sets


@pytest.mark.parametrize(
    "descriptions",
    [
        ["genes of the cycle", "receptors"],
        ["GO:0007049", "GO:0004714"],
        ["M5901", "M5902"],
        ["", "mine"],
    ],
)
def test_descriptions_are_not_members(save, descriptions):
    sets = dict(list(COLUMNS.items())[:2])
    described = {name: [text, *sets[name]] for name, text in zip(sets, descriptions, strict=True)}
    assert read_gene_sets(save(tsv(in_columns(described)))) == sets
    assert read_gene_sets(save(tsv([[name, *cells] for name, cells in described.items()]))) == sets


@pytest.mark.parametrize("members", ["EGFR SRC ATM BAX", "prot_a prot_b prot_c prot_d"])
def test_a_set_name_may_start_with_a_hash(save, members):
    a, b, c, d = members.split()
    content = f"# my sets\n#name\tdescription\tgenes\n#1 hits\tna\t{a}\t{b}\nrest\tna\t{c}\t{d}\n"
    assert read_gene_sets(save(content)) == {"#1 hits": [a, b], "rest": [c, d]}


def test_two_sets_of_one_name_stay_two(save):
    rows = [
        ["cycle", "A", "CDK1", "PLK1"],
        ["cycle", "B", "FN1", "VIM"],
        ["cycle", "C", "VIM", "FN1"],
    ]
    found = read_gene_sets(save(tsv(rows)))
    assert {name: set(members) for name, members in found.items()} == {
        "cycle": {"CDK1", "PLK1"},
        "cycle (2)": {"FN1", "VIM"},
    }


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize(
    "header",
    [
        ["Gene name", "GO term accession", "GO term name"],
        ["hgnc_symbol", "go_id", "name_1006"],
        ["gene", "ID", "name"],
        ["Who", "Code", "What"],
        None,
    ],
)
def test_gene_id_and_name_in_any_order(save, order, header):
    rows = [
        ["CDK1", "GO:0007049", "cell cycle"],
        ["FN1", "GO:0007155", "cell adhesion"],
        ["PLK1", "GO:0007049", "cell cycle"],
        ["ALB", "", ""],
        ["VIM", "GO:0007155", "cell adhesion"],
        ["TP53", "GO:0099999", "cell cycle"],
        ["ATM", "GO:0099999", "cell cycle"],
        ["VCL", "GO:0007155", "cell adhesion"],
    ]
    table = [[row[j] for j in order] for row in ([header] if header else []) + rows]
    assert read_gene_sets(save(tsv(table))) == {
        "cell cycle": ["CDK1", "PLK1"],
        "cell adhesion": ["FN1", "VIM", "VCL"],
        "cell cycle (2)": ["TP53", "ATM"],
    }


@pytest.mark.parametrize("header", ["!gaf-version: 2.2\n", "", "DB\tID\tSYMBOL\tQUALIFIER\tGO\n"])
def test_a_go_annotation_file_gives_a_set_for_each_term(save, header):
    lines = (Path(__file__).parents[1] / "reading/cases/sets.gaf").read_text().splitlines(True)
    sets = read_gene_sets(save(header + "".join(lines[2:])))
    assert list(sets) == ["cell cycle (GO:0007049)", "cell adhesion (GO:0007155)"]
    assert [len(members) for members in sets.values()] == [8, 8]
    assert "COL1A1" not in sets["cell cycle (GO:0007049)"]
