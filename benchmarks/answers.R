# The peers' answers to one question of two groups, for answers.py: TASK FOLDER...
# "proteins": plain limma, and limma-trend after median normalisation. "sets": camera and fry.
suppressMessages(library(limma))
given <- commandArgs(TRUE)
for (folder in given[-1]) {
  at <- function(name) file.path(folder, name)
  values <- as.matrix(read.csv(at("values.csv")))
  design <- cbind(1, as.matrix(read.csv(at("design.csv"))))
  last <- ncol(design)
  levelled <- normalizeMedianValues(2^values)
  levelled <- log2(levelled)
  if (given[1] == "proteins") {
    signed <- function(y, trend) {
      fit <- eBayes(suppressWarnings(lmFit(y, design)), trend = trend)
      cbind(sign(fit$t[, last]), p.adjust(fit$p.value[, last], "BH"), fit$p.value[, last])
    }
    found <- cbind(signed(values, FALSE)[, 1:2], signed(levelled, TRUE))
  } else {
    index <- lapply(strsplit(readLines(at("sets.txt")), " "), as.integer)
    names(index) <- seq_along(index)
    signed <- function(table) cbind(ifelse(table$Direction == "Up", 1, -1), table$PValue, table$FDR)
    seconds <- system.time({
      eBayes(lmFit(levelled, design))
      default <- camera(levelled, index, design, sort = FALSE)
    })["elapsed"]
    estimated <- camera(levelled, index, design, inter.gene.cor = NA, sort = FALSE)
    found <- cbind(signed(default), signed(estimated), signed(fry(levelled, index, design, sort = "none")))
    cat(seconds, "\n")
  }
  write.csv(found, at("found.csv"), row.names = FALSE)
}
