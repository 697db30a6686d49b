# Makes up a small study, and writes it with R's values for it. Run it in this folder.
suppressMessages({library(limma); library(lmerTest); library(survival)})
set.seed(1)
subject <- rep(1:14, c(3, 2, 2, 3, 1, 2, 3, 2, 2, 3, 2, 1, 2, 2))
n <- length(subject)
sheet <- data.frame(subject, arm = c("a", "b", "c")[subject %% 3 + 1], age = round(rnorm(n, 50, 9)),
                    late = as.numeric(duplicated(subject)), time = ceiling(rexp(n, 1 / 6)),
                    event = rbinom(n, 1, 0.75))
between <- outer(rep(c(0, 0.5, 1, 3), 5), rep(1, n)) * matrix(rnorm(20 * 14), 20)[, subject]
values <- round(20 + between + matrix(rnorm(20 * n, sd = exp(rnorm(20, 0, 0.4))), 20), 2)
values[6:20, ][runif(15 * n) < 0.15] <- NA
values[20, sheet$arm == "c"] <- NA

moderated <- function(design, coefficient, together) {
  fit <- eBayes(suppressWarnings(lmFit(values, design)))
  one <- topTable(fit, coefficient, Inf, sort.by = "none", confint = TRUE)
  # limma's own F takes every protein to have the same gaps, so it is kept for the complete ones.
  all <- if (length(together)) topTable(fit[1:5, ], together, Inf, sort.by = "none")$P.Value
  cbind(one[c("logFC", "CI.L", "t", "P.Value")], any = c(all, rep(NA, 20 - length(all))))
}
mixed <- function(y) {
  fit <- suppressMessages(lmer(y ~ age + arm + (1 | subject), sheet))
  c(coef(summary(fit))["armb", c(1, 4, 5)], anova(fit)["arm", "Pr(>F)"])
}
cox <- function(y) coef(summary(coxph(Surv(time, event) ~ age + y, sheet)))["y", c(1, 4, 5)]
found <- cbind(moderated(model.matrix(~ age + arm, sheet), "armb", c("armb", "armc")),
               moderated(model.matrix(~ factor(subject) + late, sheet), "late", NULL)[1:4],
               t(apply(values, 1, mixed)), t(apply(values, 1, cox)))
named <- function(model, parts) paste(model, parts, sep = "_")
names(found) <- c(named("limma", c("estimate", "low", "statistic", "p_value", "any")),
                  named("paired", c("estimate", "low", "statistic", "p_value")),
                  named("mixed", c("estimate", "statistic", "p_value", "any")),
                  named("cox", c("estimate", "statistic", "p_value")))
write.csv(cbind(sheet, protein = t(values)), "study.csv", row.names = FALSE)
write.csv(signif(found, 9), "r_values.csv", row.names = FALSE)
