import type { State } from "../../campaign/state/state.js";
import type { Stream } from "../../../random/stream.js";
import { type Account, AHEAD, BEHIND, close, hasTime, newAccount, type Place } from "./account.js";
import { type Book, pageOf, type Sum } from "./measures.js";
import type { Roster, Staffed } from "./roster.js";

/** What one trial's staff have time for, and the record of what they did. */
export class StaffTime {
  readonly book: Book = new Map();
  /** By pool, from the first step in which its staff are known. */
  readonly accounts: (Account | undefined)[] = [];
  /** How many of the workbook's people a simulated one stands for in this step. */
  private scale = 0;
  private year = 0;
  private isReported = false;
  private roster: Roster | undefined;

  /** `places` is by link. */
  constructor(
    private readonly staffed: Pick<Staffed, "pools" | "links" | "calendar">,
    private readonly places: readonly Place[],
    private readonly fromYear: number,
    private readonly drawRoster: () => Roster,
  ) {}

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["book", "accounts"]);
  }

  open(step: number, people: number, random: Stream): void {
    const { pools, links, calendar } = this.staffed;
    const roster = (this.roster ??= this.drawRoster());
    const year = (this.year = Math.min(calendar.years - 1, Math.max(this.fromYear, calendar.yearOf(step))));
    this.isReported = calendar.yearOf(step) < calendar.years;
    this.scale = people > 0 ? roster.populationIn(year) / people : 0;
    pools.forEach(({ name, since }, pool) => {
      if (year < since) return;
      const opening = (place: Place): number => {
        const times = links.map((_, link) => (this.places[link] === place ? this.timeOf(link, pool) : 0));
        const shortest = Math.min(...times.filter((time) => time > 0));
        return shortest < Infinity ? shortest * random.named(name).uniform(place, 0) : 0;
      };
      const account = (this.accounts[pool] ??= newAccount([opening(AHEAD), opening(BEHIND)]));
      account.shift = roster.shiftOf(pool, year, step);
    });
  }

  /** Whether every role that these links' contacts need has time left. */
  allows(links: readonly number[], place: Place): boolean {
    return this.accounts.every(
      (account, pool) => !account || hasTime(account, place) || links.every((link) => this.timeOf(link, pool) === 0),
    );
  }

  spend(link: number, place: Place, count: number, daysWaited: number): void {
    this.accounts.forEach((account, pool) => account && (account.owed[place] += count * this.timeOf(link, pool)));
    this.count("served", link, count);
    if (daysWaited > 0) this.count("daysWaited", link, count * daysWaited);
  }

  count(sum: Sum, link: number, count: number): void {
    const { task, contacts } = this.staffed.links[link];
    this.add(sum, task, count * contacts * this.scale);
  }

  close(): void {
    this.accounts.forEach((account, pool) => {
      if (!account) return;
      const { name } = this.staffed.pools[pool];
      const spent = close(account);
      this.add("staff", name, account.shift.staff);
      this.add("worked", name, spent.overhead + spent.other + spent.contacts);
      this.add("other", name, account.shift.other);
      this.add("otherDone", name, spent.other);
    });
  }

  private timeOf(link: number, pool: number): number {
    return this.scale * this.roster!.timeOf(link, pool, this.year);
  }

  private add(sum: Sum, group: string, amount: number): void {
    if (this.isReported) pageOf(this.book, sum, group, this.staffed.calendar.years)[this.year] += amount;
  }
}
