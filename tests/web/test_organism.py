from tests.gene_sets.test_annotation import ACCESSIONS, FILES
from tests.made_up import modules


def test_the_preview_says_which_file_to_fetch_and_takes_it(user, tmp_path):
    modules(n=60, k=3, names=ACCESSIONS)[0].to_csv(matrix := tmp_path / "bacterium.csv")
    (table := tmp_path / "uniprot.tsv").write_text(FILES["uniprot.tsv"])
    user.drop(matrix)
    user.expects("#organism-report", "uniprot.org")
    user.upload(table, button="Add an annotation file")
    user.expects("#organism-report", "Rhizobium meliloti")
    user.press("Find clusters")
    user.expects(".heading .facts", "Rhizobium meliloti: 24 with a symbol")
