"""Tables as R, pandas and NumPy leave them after an analysis."""

import io

import numpy as np
import pytest

from tests.reading.tables import GENES, assert_reads_as, example, said, warned

FRAME = example(12, [*GENES, "AKT1", "BRAF", "KRAS", "MYC"])
EXTRA = np.linspace(0.11, 7.3, 12)


@pytest.mark.parametrize(("frame", "title"), [(FRAME, "Sample"), (FRAME.T, "Gene")])
@pytest.mark.parametrize("numbered", [True, False])
def test_r_row_names_before_a_column_of_names(read, frame, title, numbered):
    table = frame.reset_index(names=title)
    table.index = table.index + 1 if numbered else frame.index
    assert_reads_as(read(table.to_csv(sep="\t", index_label=False)), FRAME)


def test_numpy_header(read):
    np.savetxt(file := io.StringIO(), FRAME, header=" ".join(FRAME.columns))
    matrix = read(file.getvalue())
    assert list(matrix.values.columns) == list(FRAME.columns)
    np.testing.assert_allclose(matrix.values, FRAME)


@pytest.mark.parametrize("title", ["PC1", "UMAP_2", "conc_ug_ml", "Dose_uM", "Time (h)", "CF1"])
def test_fractional_sample_annotations(read, title):
    matrix = read(FRAME.assign(**{title: EXTRA}).to_csv())
    assert_reads_as(matrix, FRAME)
    assert list(matrix.annotations) == [title]


def test_statistics_beside_the_samples(read):
    titles = ["Mean control", "Ratio", "logFC", "t", "B"]
    assert_reads_as(read(FRAME.T.assign(**dict.fromkeys(titles, EXTRA[:10])).to_csv()), FRAME)


@pytest.mark.parametrize(("frame", "title"), [(FRAME, "Weight"), (FRAME.T, "logFC")])
def test_an_annotations_fractions_do_not_stand_in_for_missing_names(read, frame, title):
    unnamed = read(frame.to_csv(index=False))
    annotated = read(frame.assign(**{title: EXTRA[: len(frame)]}).to_csv(index=False))
    assert_reads_as(annotated, unnamed.values)


@pytest.mark.parametrize("frame", [FRAME, FRAME.T])
def test_warns_of_an_unknown_column_named_unlike_the_rest(read, frame):
    assert not warned(read(frame.to_csv()))
    matrix = read(frame.assign(Stiffness=EXTRA[: len(frame)]).to_csv())
    assert warned(matrix) == {"annotations"}
    assert "Kept “Stiffness”" in said(matrix, "annotations")


@pytest.mark.parametrize("first", [0, 1, 2, 101, 20240001])
@pytest.mark.parametrize("title", ["", "ID", "X", "Unnamed: 0"])
def test_consecutive_numbers_as_row_names(read, first, title):
    numbers = [str(first + k) for k in range(12)]
    frame = FRAME.set_axis(numbers)
    assert_reads_as(read(frame.to_csv(index_label=title)), frame)
    assert_reads_as(read(frame.T.to_csv()), frame)
    assert list(read(frame.to_csv(header=False)).values.index) == numbers
    frame = FRAME.set_axis(numbers[:10], axis=1)
    assert_reads_as(read(frame.T.to_csv(index_label=title), proteins="rows"), frame)


@pytest.mark.parametrize(
    "titles",
    [
        "logFC,CI.L,CI.R,AveExpr,t,P.Value,adj.P.Val,B",
        "AveExpr,F,P.Value,adj.P.Val",
        "baseMean,log2FoldChange,lfcSE,stat,pvalue,padj",
        "logFC,logCPM,LR,PValue,FDR",
        "Mean_Ctrl,SD,SE,Min,Max,Fold change,T-test,ttest,t.statistic,Z-score,ANOVA p,-log10(p)",
        "Student's T-test Difference KO_WT,Standard deviation,p.adjust",
    ],
)
def test_the_usual_statistics_are_not_samples(read, titles):
    matrix = read(FRAME.T.assign(**dict.fromkeys(titles.split(","), EXTRA[:10])).to_csv())
    assert_reads_as(matrix, FRAME)
    assert not warned(matrix)


@pytest.mark.parametrize("names", [list("ABCDEFGHIJKL"), [f"{k} min" for k in range(12)]])
def test_samples_named_like_statistics_stay(read, names):
    frame = FRAME.set_axis(names)
    assert_reads_as(read(frame.T.assign(logFC=EXTRA[:10]).to_csv()), frame)
