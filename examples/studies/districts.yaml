# The staffing gap in three made-up districts, and in all of them together.
name: districts
workforce: { workbook: ../workforce, scenarios: [ScaleUp] }
trials: 1000
year: 2030
sweep: { catchments: districts.csv }
salaries: { CHW: 1500, Nurse: 6000, Midwife: 6500 }
