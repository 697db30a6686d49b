# Makes up a small proteome whose variance follows intensity, and writes it with limma's robust
# trend and treat for it. Run it in this folder.
suppressMessages(library(limma))
set.seed(2)
p <- 400
intensity <- rnorm(p, 22, 2)
spread <- exp(-1 - 0.2 * (intensity - 22)) * sqrt(8 / rchisq(p, 8)) * rep(c(6, 1), c(8, p - 8))
group <- rep(0:1, each = 4)
values <- round(intensity + outer(rnorm(p) * (runif(p) < 0.2), group) + spread * matrix(rnorm(p * 8), p), 2)
values[, c(1, 2, 5)][runif(p * 3) < 0.2] <- NA
fit <- lmFit(values, cbind(1, group))
robust <- eBayes(fit, trend = TRUE, robust = TRUE)
found <- cbind(robust_statistic = robust$t[, 2], robust_p_value = robust$p.value[, 2],
               treat_statistic = treat(fit, lfc = 0.4)$t[, 2], treat_p_value = treat(fit, lfc = 0.4)$p.value[, 2])
write.csv(cbind(data.frame(sample = values), signif(found, 7)), "r_trend.csv", row.names = FALSE)
