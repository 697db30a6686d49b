"""Name the components' IDs. assets/*.js uses some of them by value."""

from enum import StrEnum, auto


class Id(StrEnum):
    @staticmethod
    def _generate_next_value_(name: str, *_: object) -> str:  # type: ignore[override]
        return name.lower().replace("_", "-")

    # Parts of the URL, which assets/address.js copies here
    ROUTE = auto()  # the screen, the result and its gene sets
    JOB = auto()
    PREVIEWED = auto()  # the upload alone
    UPLOAD = auto()  # the upload, with the settings for reading it
    SETTLED = auto()  # λ once the slider has come to rest, and the question
    PANEL_AT = auto()  # the same for the open tab, which follows later while out of sight
    ASKED = auto()  # the question alone
    SELECTION = auto()  # a theme, cluster, protein or edge
    TAB = auto()
    DISPLAY = auto()  # the number of edges, the colouring, the term, the labels and the shape
    TABLE_CHOSEN = auto()  # on the Answer tab
    FLOW = auto()  # the two data sets that are set side by side
    TRAIT_CHOSEN = auto()
    BARS_CHOSEN = auto()

    # Messages between the page's scripts and the server
    NAVIGATE = auto()
    REQUEST = auto()
    UPLOADED = auto()
    WAITING_FILES = auto()
    LAUNCH = auto()
    LAUNCHER = auto()
    READING_NAMES = auto()

    # The frame around every screen
    SCREEN = auto()
    NOTICE = auto()
    COHORT = auto()
    FIRST_COHORT = auto()
    RECENT_OPEN = auto()
    RECENT_LIST = auto()
    RECENT_ACTION = auto()
    PREVIEW = auto()
    JOB_BAR = auto()
    JOB_TEXT = auto()
    JOB_CANCEL = auto()
    JOB_RETRY = auto()
    JOB_CLOSE = auto()
    JOB_POLL = auto()
    JOB_ANSWER = auto()

    # The preview of an upload
    DRAFT = auto()
    DRAFT_FILES = auto()
    DRAFT_CONTROLS = auto()
    CHOICES = auto()
    REMOVED_FILE = auto()
    READING_FIELDS = auto()
    PREVIEW_BODY = auto()
    PREVIEW_PROBLEM = auto()
    SHEET = auto()
    ANALYSE = auto()

    # Any result
    SHOWN = auto()  # the ROUTE that this screen was built for
    HEADLINE = auto()
    SLIDER = auto()
    LADDER = auto()
    STEP = auto()
    TAB_LIST = auto()
    TAB_TOOLS = auto()
    PANEL = auto()
    TAB_DELAY = auto()

    # An analysis or a consensus
    NETWORK = auto()
    FIRST_SCENE = auto()
    LEGEND = auto()
    WAY_UP = auto()
    COLOUR = auto()
    SEARCH = auto()
    EDGE_COUNT = auto()
    HEATMAP = auto()
    EIGENVALUES = auto()
    DETAILS = auto()
    DOUBTS = auto()
    BORROWED = auto()
    TRUST_LINE = auto()
    CLUSTER_TABLE = auto()
    EDGE_TABLE = auto()

    # Its settings
    APPLY = auto()

    # The samples, in the preview and on their tab
    SHEET_REPORT = auto()
    ORGANISM_REPORT = auto()
    CORRECTIONS = auto()
    SAMPLE_SOURCE = auto()
    SAMPLE_COLOUR = auto()
    SAMPLE_PLOT = auto()
    REVISE_OPEN = auto()
    REVISE_FORM = auto()
    REVISE = auto()
    BARS = auto()
    BARS_SHOWN = auto()
    SCORE_PLOT = auto()
    TESTS_DUE = auto()
    TRAIT_CARDS = auto()
    TRAIT_HEATMAP = auto()
    TRAIT = auto()
    TRAIT_SHOWN = auto()
    TRAIT_VERDICT = auto()
    TRAIT_PLOT = auto()

    # The question, in the preview and beside a result, and its answer
    ASK_OPEN = auto()
    DOWNLOADS = auto()
    ASK_FORM = auto()
    ASK = auto()
    TERM = auto()
    EFFECT_COUNT = auto()
    EFFECT_TABLES = auto()
    EFFECT_TABLE = auto()
    STATISTICS = auto()
    MIN_CHANGE = auto()
    FINDINGS = auto()
    VOLCANO = auto()
    BY_GROUP = auto()

    # My proteins
    LABEL_TEXT = auto()
    LABEL_PICK = auto()
    LABEL = auto()

    # Compare
    SETS = auto()
    CLUSTER_COUNT = auto()
    RUN_COMPARISON = auto()
    RUN_CONSENSUS = auto()
    COUNTS = auto()
    MEMBERS = auto()
    COMPARISON_HEADLINE = auto()
    COMPARISON_WARNINGS = auto()
    BEST = auto()
    FLOW_FROM = auto()
    FLOW_TO = auto()
    FLOW_SHOWN = auto()
    FLOW_PLOT = auto()

    # Learn
    LESSON_N = auto()
    LESSON_P = auto()
    LESSON_K = auto()
    LESSON_SEED = auto()
    SIMULATE = auto()
