# The work that `carecast run` does, in PACE-HRH. Arguments: workbook, trials, and optionally one scenario.
arguments <- commandArgs(trailingOnly = TRUE)
workbook <- arguments[1]
trials <- as.integer(arguments[2])
scenarios <- if (length(arguments) > 2) arguments[3] else readxl::read_xlsx(workbook, "Scenarios")$UniqueID

library(pacehrh)
SetInputExcelFile(workbook)
InitializePopulation()
InitializeScenarios()
InitializeStochasticParameters()
InitializeSeasonality()
InitializeCadreRoles()
SetGlobalStartEndYears(2020, 2040)

for (scenario in scenarios) {
  byTask <- SaveExtendedSuiteResults(RunExperiments(scenario, trials))
  tables <- ComputeSummaryStats(byTask, SaveCadreAllocations(byTask))
  # PACE-HRH answers a failure with NULL, which would make it look fast.
  stopifnot(length(unique(byTask$Trial_num)) == trials, nrow(tables$Mean_Total) > 0)
}
