/** Said among a rationed run's assumptions, and again beside its hiring plan. */
export const RATIONED_NEED =
  "A shortage changes the care that people go on to want, and so the staff needed: plan by a scenario with ample staff.";
