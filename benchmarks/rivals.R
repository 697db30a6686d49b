# Seconds that huge or BDgraph takes on a CSV (samples x proteins), with its default settings.
arguments <- commandArgs(trailingOnly = TRUE)
if (!requireNamespace(arguments[1], quietly = TRUE)) quit()
values <- scale(as.matrix(read.csv(arguments[2], row.names = 1)))
seconds <- system.time(capture.output(
  if (arguments[1] == "huge") huge::huge.select(huge::huge(values, method = "glasso"))
  else BDgraph::bdgraph(values, cores = 2)
))[["elapsed"]]
cat(seconds)
