"""The real studies in ../shared/proteomes, for the tests and the benchmarks."""


def real_studies(shared):
    """Return each study's matrix, as its authors gave it where possible, and its sheet if any."""
    folder, studies = shared / "proteomes", []
    for name in sorted({path.name.split(".")[0] for path in folder.glob("*.gz")}):
        matrix = _first(folder, name, "orig", "export", "clean")
        sheet = _first(folder, name, "samples", "orig_annot")
        studies.append([matrix, sheet] if sheet else [matrix])
    return studies


def _first(folder, name, *kinds):
    return next((path for kind in kinds for path in folder.glob(f"{name}.{kind}.*")), None)
