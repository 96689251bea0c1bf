// A public type, which stands apart so that users need no types of Node.

/** A trial that was saved after so many steps. */
export interface SavedTrial {
  point: number;
  scenario: string;
  trial: number;
  step: number;
}
