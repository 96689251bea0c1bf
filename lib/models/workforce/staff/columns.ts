// The columns of staff and salaries in a list of places.
import { meantName } from "../../../input/problems.js";
import type { PlaceCounts } from "../../kit/table-rules.js";
import { axisOf } from "../../kit/table.js";
import { ALL } from "../../layout.js";
import type { Workbook } from "../basics/workbook.js";
import { rolesIn, rolesNamed } from "./role-names.js";

const ALL_STAFF = /^(all|(total |all )?(staff|health ?workers))$/;

export function staffColumns(workbook: Workbook, counted: number | undefined): PlaceCounts {
  return {
    noun: "staff",
    year: counted,
    // A role's staff, now or in a year.
    axisFor(entry, problems) {
      const axis = axisOf(entry);
      const [, name, year] = /^(.+?)[\s_(-]+(?:in )?((?:19|20)\d\d)\)?$/.exec(axis.path) ?? [];
      const whole = rolesNamed(axis.path, workbook);
      const roles = whole.length > 0 || !name ? whole : rolesNamed(name, workbook);
      if (roles.length > 1)
        problems.error(entry.at, `"${entry.text}" could be ${roles.join(" or ")}.`, "Head the column with the RoleID.");
      if (roles.length !== 1) return undefined;
      return { ...axis, path: `staff/${roles[0]}${whole.length > 0 ? "" : `/${year}`}` };
    },
    totalFor(words, axes) {
      const hasRoles = axes.some(({ path }) => path.startsWith("staff/"));
      return (hasRoles ? words === ALL : ALL_STAFF.test(words)) ? `staff/${ALL}` : undefined;
    },
    figureIn: (path) =>
      /^staff\/[^/]+(\/\d{4})?$/.test(path) ? "count" : path.startsWith("salaries/") ? "money" : undefined,
    advise(unread, problems) {
      const roles = rolesIn(workbook);
      for (const { text, at } of unread) {
        const meant = meantName(text, roles);
        if (meant)
          problems.error(at, `The workbook has no role "${text}".`, `The nearest is "${meant}". Correct the header.`);
      }
      return roles.length > 0 ? `a column of staff with its role (${roles.join(", ")})` : undefined;
    },
    whenBlank: "Unless the study gives one, the staff there are unknown, and are left out of shortages and hires.",
  };
}
