"""Judge what a name or heading suggests: a protein, a sample, or a fact about one of them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from bngc_dash.reference.names import is_antibody, known_genes


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A heading is an annotation when it has one of the key words, and otherwise only filler.
_EITHER = _words("""id ids identifier index idx unnamed order row no nr number num description
    note notes comment comments annotation name mean average avg median sum total sd stdev stddev
    std sem cv variance""")
_ABOUT_SAMPLES = _EITHER | _words("""batch setid plate slide well lane run plex channel replicate
    rep age sex gender race ethnicity stage grade group class cluster subtype type cohort site
    center centre status condition treatment dose time timepoint day days week weeks month months
    year years date weight height bmi purity ploidy survival os pfs dfs dss pfi event censored
    response outcome label category patient subject donor sample barcode source visit passage
    tissue diagnosis smoking smoker histology genotype phenotype disease sampleid patientid
    batchid subjectid qc cf size score rin pmi mrn hour hours minutes followup conc
    concentration temperature viability dilution tmb umap tsne""")
_ABOUT_PROTEINS = _EITHER | _words("""peptides peptide psm psms sequences sequence coverage score
    length mw kda mass weight pi aas entrez geneid entrezid entrezgene ensembl uniprot accession
    gene genes symbol protein proteins probe chromosome chr chrom start end strand position pvalue
    qvalue pval qval padj fdr val value fold fc logfc log2fc foldchange probability count counts
    spectra charge taxonomy organism locus cytoband basemean gweight eweight aveexpr ratio
    taxid taxon site residue""")
_FILLER = _words("""of at in to the n x set tumor tumour cancer cell line vital overall free
    clinical pathologic pathological last follow up followup death initial point tmt ms unique
    razor mol molecular calc p q adj adjusted log log2 log10 change pep hugo ncbi hgnc t test
    all identified quantified percent pct kg cm mg yrs injection per y h hr hrs min um nm mm
    ug µg ng ml ul µl""")
# These mark an annotation whatever else the heading says.
_CLINICAL = re.compile(
    r"^(?:age|days|batch)\b| (?:status|stage|grade|score|months|years|days)$|^(?:\w+ )?missing\b"
    r"|\b(?:norm|normali[sz]ation|scale|scaling|size|loading|correction|dilution) factors?$"
    r"|^total (?:protein|intensity|ion current)$"
)
# With the RPPA core's loading factors, SomaScan's scale factors and Olink's internal controls.
_DERIVED = re.compile(
    r"(?:PC|UMAP|t?SNE)_?\d\d?|CF[12]|(?:HybControl)?NormScale.*|ANMLFractionUsed.*"
    r"|(?i:(?:inc|ext|det|amp)[a-z]*[ _.](?:ctrl|control)[ _.\d]*)"
)
_STATISTIC = re.compile(
    r"\b(?:peptides|psms|coverage|spectral count|[pq] ?val(?:ue)?|log2? ?fc)\b"
    r"|\b(?:log2?)?fold ?change\b"
    r"|^(?:mean|average|avg|stdev) [a-z]"
    r"|\b(?:[tf] ?(?:test|stat|statistic)|anova|wilcoxon)\b(?! \d)"
    r"|^(?:ave expr|base mean|log ?cpm|lfc ?se|stat|statistic|z ?score|effect size|difference"
    r"|min|max|minimum|maximum|se|std? err(?:or)?|standard (?:deviation|error)|ci [lr]|df"
    r"|missing (?:data )?freq|bonferroni|neg log10 p|log10 p|adj p|p adj(?:ust(?:ed)?)?)$"
)
_LETTER_STATISTICS = ("t", "B", "F", "LR", "z", "p", "q")

_SYMBOL = re.compile(r"[A-Z\d][A-Z\d.;-]*|[A-Za-z]+\d[\w.-]*")
_PROTEIN_NAME = re.compile(
    r"""(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})(?:-\d+)?(?:;.*)?
    |(?:sp|tr)\|.+|ENS[A-Z]*[GPT]\d{6,}.*|[NX][PM]_\d+.*|\w+_(?:HUMAN|MOUSE|RAT|YEAST)(?:;.*)?""",
    re.VERBOSE,
)
_FEATURE_NAME = re.compile(
    r""".+_at|ILMN_\d+|A_\d+_P\d+|.+_p[STY]\d+.*|[A-Z][A-Z\d]+[_-][STY]\d{3,4}[sty]?|seq\.\d+\.\d+
    |(?i:(?:prot(?:ein)?|gene|antibody|ab|marker|analyte|feature|probe|peptide)[-_. ]?\d+)""",
    re.VERBOSE,
)
# Large gene families and abundant proteins, which any list of genes is likely to touch.
_COMMON_GENE = re.compile(
    r"""(?:M?RP[LS]|ZNF|KRT|EIF|RAB|TMEM|CCDC|CXCL|CCL|IL|CD|MMP|ANXA|DDX|USP|ATP|MYH|MYL|CYP|ALDH
    |COL|SLC|FAM|PRDX|CDK|MAPK|TRIM|RBM|SRSF|CASP|FGF|WNT|TPM|ENO|CCT|PPP|UBE|AKT|STAT)\d+[A-Z\d]*
    |(?:PSM|NDUF|HSP|APO|SERPIN|ITG|TUB|HNRNP|ABC|YWHA|CCN|GST|LDH|ACT|IGH)[A-Z]\d?[A-Z]?\d*
    |S100[A-Z]\d*|HLA-\w+|C\d+ORF\d+|ALB|A1BG|A2M|VIM|TNF|IFNG|CRP|TTR|FG[ABG]|HB[AB]\d?|VEGFA""",
    re.VERBOSE,
)
_SAMPLE_NAME = re.compile(
    r"""^(?:TCGA|TARGET|GTEX|C3[LN]|ACH)[-._]|^(?:GSM|[SED]RR|SAMN)\d|\.(?:raw|d|mzml|wiff|cel)$
    |(?<![a-z])(?:samples?|patient|subject|donor|case|control|ctrl|treated|untreated|vehicle|dmso
    |tumou?r(?![ -][a-z]{4})|normal|healthy|mouse(?=[-_ ]?\d)|replicate|rep(?=[-_ ]?\d)|ko|wt(?!1$)
    |(?:pt|obs|smp|subj)(?=[-_ ]?\d+$))(?![a-z])""",
    re.VERBOSE | re.IGNORECASE,
)

PROTEIN_HEADING = re.compile(
    r"\b(?:genes?|symbols?|proteins?|antibody|antibodies|accessions?|uniprot|probes?|probeset"
    r"|analyte|feature|target"
    r"|entrez|ensembl|peptides?|id ref|element ref|geneid|genesymbol|genename)\b"
)
SAMPLE_HEADING = re.compile(
    r"\b(?:samples?|sampleid|barcode|patient|patientid|subject|donor|specimen|case|cell line)\b"
)
ANTIBODY_HEADING = re.compile(r"\b(?:antibody|antibodies|peptide target)(?: names?)?$")
GENE_HEADING = re.compile(
    r"(?:(?:pg|pr|t|hugo|hgnc|mgi|rgd|ncbi|entrez|uniprot|official|approved|external|associated"
    r"|primary|leading|first|majority|master|marker|protein|human|mouse|rat"
    r"|yeast|fly|worm|sgd|flybase|wormbase|zfin|tair) ){0,2}"
    r"(?:(?:genes?|symbols?|gn)(?: s| primary| hgnc| hugo| sym| short name)?|hgnc|hugo"
    r"|gene ?(?:name|symbol)s?(?: (?!syn|ord|orf)\w+){0,2})"
)
RUN_FILE = re.compile(r"\.(?:raw|d|mzml|wiff|dia|htrms)(?:\.dia)?$", re.IGNORECASE)
PERSEUS_TYPES = ("C: ", "M: ", "N: ", "T: ")
_UNIT = re.compile(r"(?<![a-z])(?:[mµμunp]?(?:g|mol)|m?i?u)[/_. ]+[dmµμu]?l(?![a-z])|mm ?hg", re.I)
# Genes of the model organisms whose symbols read as headings, such as the worm's age-1.
_HOMONYM = re.compile(r"(?i:ids|rep)|[a-z]{2,4}-\d+")
_CAMEL, _WORDS = re.compile(r"(?<=[a-z]{2})(?=[A-Z])"), re.compile(r"[^\W_]+")


def heading(text: str) -> str:
    """Return a heading as lower-case words, so that Gene.names, gene_names and GeneNames agree."""
    return " ".join(_WORDS.findall(_CAMEL.sub(" ", text).lower()))


def heads_genes(title: str) -> bool:
    """Return whether a title is that of a column of gene symbols."""
    return bool(GENE_HEADING.fullmatch(heading(title)))


def heads_names(text: str) -> bool:
    """Return whether this is what a column of names is headed, like "Gene" or "Sample ID"."""
    title = heading(text)
    known = PROTEIN_HEADING.match(title) or SAMPLE_HEADING.match(title)
    return title in ("id", "name") or (bool(known) and not any(map(str.isdigit, title)))


def describes_samples(name: str) -> bool:
    """Return whether a name found among the proteins is a fact about samples, like SetID or Age."""
    if _DERIVED.fullmatch(name):
        return True
    if name.isalnum() and name.isupper() and name.lower() not in _ABOUT_SAMPLES and len(name) < 6:
        return False  # most gene symbols end here
    words = [re.sub(r"(?<=[a-z]{5})\d+$", "", word) for word in heading(name).split()]
    words = [word for word in words if not word.isdigit()]
    if words in (["id"], ["no"], ["row"], ["cf"], ["os"]) and any(map(str.isdigit, name)):
        return False  # ID-1 is a protein, and "Row 1" a stand-in for one
    return _is_annotation(words, _ABOUT_SAMPLES) or bool(_CLINICAL.search(" ".join(words)))


def describes_proteins(name: str) -> bool:
    """Return whether a name among the samples is a fact about proteins, like Peptides."""
    title = heading(name)
    typed_by_perseus = name.startswith(PERSEUS_TYPES)
    return (
        typed_by_perseus
        or _is_annotation(title.split(), _ABOUT_PROTEINS)
        or bool(_STATISTIC.search(title))
    )


def annotation_mask(names: Sequence[str], among_proteins: bool) -> list[bool]:
    """Return which names are annotations. If nearly all seem so, none is."""
    mask = list(map(describes_samples if among_proteins else describes_proteins, names))
    if among_proteins:
        # Clinical chemistry has units. Where many names do, they are an immunoassay's proteins.
        units = [k for k, name in enumerate(names) if len(name) > 6 and _UNIT.search(name)]
        for k in units if len(units) < len(names) / 3 else ():
            mask[k] |= not is_protein_name(re.split(r"[ _(\[]", names[k])[0])
    else:
        # A letter could name a sample, so it takes limma's set or a statistic just before it.
        limma = {"logFC", "t"} <= set(names)
        for k, name in enumerate(names):
            if name in _LETTER_STATISTICS:
                follows = k > 0 and _STATISTIC.search(heading(names[k - 1]))
                mask[k] = bool(follows) or (limma and name in ("t", "B"))
    stems = {stem(name) for name, flagged in zip(names, mask, strict=True) if flagged}
    if sum(mask) > max(3, 3 * len(stems)) and sum(mask) > 0.85 * len(mask):
        return [False] * len(mask)
    return mask


def may_be_gene(names: Sequence[str], k: int, mask: Sequence[bool]) -> bool:
    """Return whether a name that reads as a heading is a known symbol, or stands amid proteins."""
    if _HOMONYM.fullmatch(names[k]):
        return True
    around = [*range(k - 3, k), *range(k + 1, k + 4)]
    return (
        names[k].isalnum()
        and 3 <= k < len(names) - 3
        and all(not mask[j] and " " not in names[j] for j in around)
    )


def odd_ones_out(names: Sequence[str], among_proteins: bool) -> list[str]:
    """Return the names at either end that break the pattern of all the rest."""
    stems = Counter(map(stem, names))
    middle = names[len(names) // 4 : -len(names) // 4 : 1 + len(names) // 200]
    accessions, capitals = all(map(is_accession, middle)), all(map(str.isupper, middle))

    def fits(name: str) -> bool:
        if not name or stems[stem(name)] > (max(1, len(names) / 5) if among_proteins else 1):
            return True
        if among_proteins:
            name = name.partition(" (")[0] if re.search(r"\([A-Z]\S*\d\)$", name) else name
            symbol = _SYMBOL.fullmatch(name) and not accessions
            return bool(symbol and (name.isupper() or not capitals)) or is_protein_name(name)
        return is_sample_name(name) or any(map(str.isdigit, name))

    start = len(list(takewhile(lambda name: not fits(name), names[:10])))
    end = len(names) - len(list(takewhile(lambda name: not fits(name), names[:-11:-1])))
    inner = names[start : end : 1 + len(names) // 1000]
    if len(inner) < 8 or sum(map(fits, inner)) < 0.95 * len(inner):
        return []
    return [*names[:start], *names[end:]]


def stem(name: str) -> str:
    """Return a name without its numbering."""
    return re.sub(r"\d+", "0", name)


def is_accession(name: str) -> bool:
    """Return whether a name is an identifier of UniProt, Ensembl or RefSeq."""
    return bool(_PROTEIN_NAME.fullmatch(name))


def is_protein_name(name: str) -> bool:
    """Return whether a name is a common gene, an accession, a probe or an antibody."""
    if re.fullmatch(r"[A-Za-z][-_ ]?\d{1,4}", name):
        return False  # S6 and P53 are as likely to be a sample and a patient
    symbol = name.partition(";")[0].partition("|")[0].upper()
    return bool(
        symbol in known_genes()
        or _COMMON_GENE.fullmatch(symbol)
        or is_accession(name)
        or _FEATURE_NAME.fullmatch(name)
        or is_antibody(name)
    )


def is_sample_name(name: str) -> bool:
    """Return whether a name is a barcode or a run's file, or has a word such as "control"."""
    return bool(_SAMPLE_NAME.search(name))


def _is_annotation(words: list[str], keys: frozenset[str]) -> bool:
    """Return whether a heading has one of the key words, and otherwise only filler."""
    if len(words) > 1 and words[-1] in ("id", "ids"):
        return True
    return not keys.isdisjoint(words) and all(word in keys or word in _FILLER for word in words)
