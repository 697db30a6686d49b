# Fits one question to every row of a matrix, for question.py: MODEL FORMULA COEFFICIENT FOLDER.
suppressMessages({library(limma); library(lmerTest); library(survival)})
given <- commandArgs(TRUE)
model <- given[1]; formula <- given[2]; coefficient <- given[3]; folder <- given[4]
values <- as.matrix(read.csv(file.path(folder, "values.csv")))
sheet <- read.csv(file.path(folder, "sheet.csv"))

each <- function(fit) t(apply(values, 1, function(y) fit(cbind(sheet, y))))
fit <- switch(model,
  limma = function() {
    moderated <- eBayes(suppressWarnings(lmFit(values, model.matrix(as.formula(formula), sheet))))
    sapply(unclass(moderated)[c("coefficients", "t", "p.value")], function(part) part[, coefficient])
  },
  lmer = function() each(function(data)
    coef(summary(suppressMessages(lmer(as.formula(formula), data))))[coefficient, c(1, 4, 5)]),
  coxph = function() each(function(data)
    coef(summary(coxph(as.formula(formula), data)))[coefficient, c(1, 4, 5)]))

runs <- if (model == "limma") 3 else 1
seconds <- min(sapply(1:runs, function(run) system.time(found <<- fit(), gcFirst = TRUE)["elapsed"]))
write.csv(found, file.path(folder, "found.csv"), row.names = FALSE)
cat(seconds)
