name: Short of nurses
description: What a shortage of nurses costs a made-up district in HIV infections and DALYs, and whether five more are worth their pay.
workforce: { workbook: ../workforce, scenarios: [TodaysCoverage] }
campaign: { config: ../country/config.json }
years: 2028-2040
trials: 40
set:
  config/Simulation_Duration: 19350 # to the end of 2040
  scenario/BaselinePop: 150000

links:
  # Men stay on a waiting list, so that each is counted once however long the backlog lasts.
  - { event: Circumcised, task: VMMC, longestWait: 5000 }
  - { event: TestedForHIV, task: HIVTest }
  # Half of those who miss a visit by over four weeks stop treatment.
  - { personYears: ART, task: ART, contacts: 4, stopsTreatment: 50% }

# HIV care gets the time that the district's other work leaves, and ART visits have first call on it.
rationing: { from: 2028, longestWait: 28, priority: [workbook, ART, HIVTest, VMMC] }

staff:
  CHW: 30
  Midwife: 13
  Nurse: { now: 13, year: 2028 }
salaries: { CHW: 1500, Nurse: 6000, Midwife: 6500 }

scenarios:
  Today: {}
  FiveMoreNurses: { staff/Nurse/hires/2028: 5 }
  # What the shortage costs is measured against this, in which next to nobody is turned away.
  EnoughNurses: { staff/Nurse/hires/2028: 25 }

# Every price here is made up, like the salaries. Use your own.
economics:
  source: Made up, for illustration
  currency: USD
  priceYear: 2025
  discount: 3%
  threshold: 500
  pricesIncludeStaff: false
  events: { TestedForHIV: [2, 4], Circumcised: [30, 50] }
  personYears: { ART: [70, 110] }
  hires: { Nurse: 1500 }
