import { describe, expect, it } from "vitest";
import {
  and,
  hasIntervention,
  hasIP,
  InputError,
  isHivPositive,
  isPregnant,
  not,
  or,
  parseTargeting,
  type Targeting,
} from "../../lib/index.js";

const [a, b, c, d] = ["A", "B", "C", "D"].map((name) => hasIntervention(name));
const json = (name: string, Is_Equal_To = 1) => ({ class: "HasIntervention", Is_Equal_To, Intervention_Name: name });
const logic = (...Logic: unknown[][]) => ({ class: "TargetingLogic", Is_Equal_To: 1, Logic });
const parse = (short: string) => parseTargeting(short.replaceAll(/[A-D]/g, 'HasIntervention("$&")'));

/** EMOD's rule, for someone who holds the named interventions. */
function passes(test: any, held: string[]): boolean {
  const result = test.Logic
    ? test.Logic.some((all: unknown[]) => all.every((one) => passes(one, held)))
    : held.includes(test.Intervention_Name);
  return result === (test.Is_Equal_To === 1);
}

describe("the targeting builder", () => {
  it("writes an OR of AND lists", () => {
    expect(not(a).toJSON()).toEqual(json("A", 0));
    expect(and(a, b, c).toJSON()).toEqual(logic([json("A"), json("B"), json("C")]));
    expect(or(and(a, not(b)), c).toJSON()).toEqual(logic([json("A"), json("B", 0)], [json("C")]));
    expect(not(or(a, b)).toJSON()).toEqual({ ...logic([json("A")], [json("B")]), Is_Equal_To: 0 });
    expect(JSON.parse(JSON.stringify(hasIP("Risk:HIGH")))).toEqual({
      class: "HasIP",
      Is_Equal_To: 1,
      IP_Key_Value: "Risk:HIGH",
    });
  });

  it("fills in defaults only when asked, at every depth", () => {
    const test = isHivPositive({ everTested: false }).or(a);
    const plain = { class: "IsHivPositive", Is_Equal_To: 1, And_Has_Ever_Been_Tested: "NO" };
    const full = { ...plain, And_Has_Ever_Tested_Positive: "NA", And_Has_Received_Positive_Results: "NA" };
    expect(test.toJSON()).toEqual(logic([plain], [json("A")]));
    expect(test.toFullJSON()).toEqual(logic([full], [json("A")]));
  });

  it("is changed neither by its operators nor through what it writes", () => {
    const either = a.or(b);
    for (const made of [either.not(), either.and(c), either.or(c), c.and(either), a.not(), either]) {
      const written: any = made.toJSON();
      written.Is_Equal_To = 7;
      written.Logic?.[0].pop();
    }
    expect(either.toJSON()).toEqual(logic([json("A")], [json("B")]));
    expect(Object.isFrozen(either)).toBe(true);
  });

  it("keeps the meaning of every combination of two levels", () => {
    type Pair = [Targeting, (held: string[]) => boolean];
    const combine = (lefts: Pair[], rights: Pair[]) =>
      lefts
        .flatMap(([left, first]) =>
          rights.flatMap(([right, second]): Pair[] => [
            [left.and(right), (held) => first(held) && second(held)],
            [left.or(right), (held) => first(held) || second(held)],
          ]),
        )
        .flatMap(([test, holds]): Pair[] => [
          [test, holds],
          [test.not(), (held) => !holds(held)],
        ]);
    const names = ["A", "B", "C", "D"];
    const [p, q, r, s] = names.map((name): Pair[] => [[hasIntervention(name), (held) => held.includes(name)]]);
    const people = Array.from({ length: 16 }, (_, bits) => names.filter((__, index) => bits & (1 << index)));
    for (const [test, holds] of combine([...p, ...combine(p, q)], [...r, ...combine(r, s)]))
      expect(people.map((held) => passes(test.toJSON(), held))).toEqual(people.map(holds));
  });

  it.each([() => hasIP(""), () => hasIP("Risk"), () => hasIntervention("")])("refuses %s", (build) => {
    expect(build).toThrow(InputError);
  });
});

describe("emodpy's notation", () => {
  it.each([
    ["A | B & C", or(a, and(b, c))],
    ["A & B | C & D", or(and(a, b), and(c, d))],
    ["~A & B", and(not(a), b)],
    ["~(A & B)", not(and(a, b))],
    ["(A | B) & ~C", and(or(a, b), not(c))],
    ["~~A", a],
    ["\n ( A\n | B ) ", or(a, b)],
  ])("reads %j with Python's precedence", (short, wanted) => {
    expect(parse(short).toJSON()).toEqual(wanted.toJSON());
  });

  it.each([
    ["HasIP( ip_key_value = 'Risk:HIGH', )", hasIP("Risk:HIGH")],
    ['HasIntervention(intervention_name="a ^ b | (c)")', hasIntervention("a ^ b | (c)")],
    ["IsPregnant()", isPregnant()],
    ["IsHivPositive(and_has_ever_tested_positive=YesNoNa.YES)", isHivPositive({ everTestedPositive: true })],
  ])("reads the arguments of %s", (notation, wanted) => {
    expect(parseTargeting(notation).toJSON()).toEqual(wanted.toJSON());
  });

  it.each([
    ["A ^ B", "XOR (^) is not supported"],
    ["A << B", "Left shift (<<) is not supported"],
    ["A >> B", "Right shift (>>) is not supported"],
    ["A and B", "Join tests with ~, & and |"],
    ["(A | B", '")" is expected'],
    ["A &", "at the end"],
    ["", "not a targeting class"],
    ["IsPregnent()", 'nearest is "IsPregnant"'],
    ['HasIP(key="Risk:HIGH")', "ip_key_value"],
    ["HasIP(", "ip_key_value"],
    ["HasIntervention(intervention_name=)", "in quotes"],
    ["HasIntervention(my_variable)", "in quotes"],
    ['HasIntervention(")', "in quotes"],
    ["IsHivPositive(maybe)", "YES, NO or"],
  ])("refuses %j", (short, words) => {
    expect(() => parse(short)).toThrow(words);
  });
});
