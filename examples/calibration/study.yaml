name: A made-up country, fitted to its surveys
description: Three uncertain inputs are fitted to made-up surveys. The fitted ensemble then forecasts two plans.
campaign: { config: ../country/config.json }
years: 1990-2030

parameters:
  Infectivity: { config/Base_Infectivity: value }
  Share invited to a test: { campaign/Events/2/Event_Coordinator_Config/Demographic_Coverage: value }
  Years in care:
    campaign/Events/7/Event_Coordinator_Config/Intervention_Config/Actual_IndividualIntervention_Config/Delay_Period_Exponential: 365 * value

calibrate:
  # Made up: one trial (seed 2024) of 20 times the population, with normal noise of each row's sd added.
  # Its parameters were 0.0034, 0.15 and 8, in this order, and the fit should come near them.
  targets: targets.csv
  ranges:
    Infectivity: { log: [0.0015, 0.006] }
    Share invited to a test: [0.02, 0.6]
    Years in care: [2, 20]
  holdOut: { year: 2020 } # not fitted, so it tests the forecast
  # Few, so that this is quick. For a real fit, leave both out. Simulate more people too, with config/x_Base_Population:
  # among 1,800, chance alone keeps the misfit well above 1.
  members: 40
  waves: 3

# These apply to the fitted ensemble, and not to the fit.
scenarios:
  AsPlanned: {}
  MorePrevention:
    # Circumcise 80 % of men by 2030. Reach out to people at high risk from 2021, and to 80 % of them.
    campaign/Events/9/Event_Coordinator_Config/Time_Value_Map/Values/2: 0.8
    campaign/Events/10/Start_Year: 2021
    campaign/Events/10/Event_Coordinator_Config/Demographic_Coverage: 0.8
