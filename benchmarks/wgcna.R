# Signed WGCNA on each CSV (samples x proteins). Writes FILE.modules, where 0 is "unassigned",
# and prints the seconds taken. --no-gc skips the garbage collections that WGCNA forces, which
# changes no result.
arguments <- commandArgs(trailingOnly = TRUE)
if ("--no-gc" %in% arguments) {
  unlockBinding("gc", baseenv())
  assign("gc", function(...) matrix(1, 2, 6), baseenv())
}
suppressMessages(library(WGCNA))
for (path in setdiff(arguments, "--no-gc")) {
  values <- read.csv(path, row.names = 1, check.names = FALSE)
  seconds <- system.time(
    fit <- blockwiseModules(values, networkType = "signed", TOMType = "signed", power = 12,
                            minModuleSize = 4, numericLabels = TRUE, verbose = 0)
  )[["elapsed"]]
  writeLines(as.character(fit$colors), paste0(path, ".modules"))
  cat("seconds", seconds, "\n")
}
