# The compiled peers. Each line of standard input names a function below and a CSV file. Each reply is a line of
# numbers: the CPU seconds of one call on the file's data frame, and then its answer.

suppressMessages({
  library(fixest)
  library(survival)
})
setFixest_nthreads(1)
setFixest_notes(FALSE)

terms <- Y ~ Age + Power + Value + Mileage + Density
both <- function(fit) c(coef(fit), sqrt(diag(vcov(fit))))

panel <- function(d) both(feols(Y ~ Age + Power + Value + Mileage + Density | Firm + Year, d, cluster = ~Firm))
logit <- function(d) both(feglm(terms, d, binomial()))
counts <- function(d) both(fepois(terms, d))
linear <- function(d) both(feols(terms, d))
cox <- function(d) both(coxph(Surv(Days, Event) ~ Age + Power + Value + Mileage + Density, d))
kaplan_meier <- function(d) summary(survfit(Surv(Days, Event) ~ 1, d), times = 0)$table["median"]
ward <- function(d) cutree(hclust(dist(scale(d[-1])), "ward.D2"), 5)
k_means <- function(d) {
  set.seed(1)
  kmeans(scale(d[-1]), 5, iter.max = 100, nstart = 20)$tot.withinss
}

requests <- file("stdin", "r")
loaded <- ""
while (length(line <- readLines(requests, 1))) {
  request <- strsplit(line, "\t")[[1]]
  if (request[2] != loaded) data <- read.csv(loaded <- request[2])
  used <- system.time(answer <- suppressWarnings(get(request[1])(data)), gcFirst = FALSE)
  cat(sprintf("%.15g", c(used[["user.self"]] + used[["sys.self"]], answer)), "\n")
  flush(stdout())
}
