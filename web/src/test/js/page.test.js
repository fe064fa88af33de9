// The page's arithmetic and spelling, which need no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readingAt } from "../../main/resources/dev/tallyring/web/page/layers.js";
import { panned, rangeOf, zoomed } from "../../main/resources/dev/tallyring/web/page/range.js";
import { scaleFor } from "../../main/resources/dev/tallyring/web/page/scale.js";
import {
  parseSelector,
  spellSelector,
} from "../../main/resources/dev/tallyring/web/page/selector.js";
import { queryCommand } from "../../main/resources/dev/tallyring/web/page/share.js";
import { tickLabel, timeTicks } from "../../main/resources/dev/tallyring/web/page/ticks.js";
import {
  dayBefore,
  formatPeriod,
  fromWallClock,
} from "../../main/resources/dev/tallyring/web/page/time.js";
import { formatTick, formatValue } from "../../main/resources/dev/tallyring/web/page/units.js";

const second = (iso) => Date.parse(iso) / 1000;

test("any name and value is read back as it was spelled", () => {
  for (const text of [
    "a",
    'say "{x=1},"',
    "back\\slash\\",
    "line\nfeed\u0007",
    " padded ",
    "a=~b",
    "\\u0041",
  ]) {
    const conditions = ["=", "!=", "=~", "!~"].map((operator) => ({
      label: text,
      operator,
      value: text,
    }));
    const selector = { metric: text, conditions };
    assert.deepEqual(parseSelector(spellSelector(selector)), selector);
  }
});

test("no name in the offered command passes for a flag", () => {
  assert.equal(
    queryCommand("-s", "-m", { by: "-l", combine: undefined, step: "1h" }),
    "tallyring query ./-s ' -m' --by=-l --step 1h",
  );
});

test("a reading under the cursor is as exact as its column", () => {
  const total = { min: [3, 0], max: [3, 9], doubts: [{ from: 20, to: 30, reason: "expired" }] };
  const plot = { edges: [10, 20, 30], total };
  assert.deepEqual(readingAt(plot, 19), { value: 3, exact: true, remark: "at the cursor" });
  assert.deepEqual(readingAt(plot, 20), {
    value: 9,
    exact: false,
    remark: "highest at the cursor",
  });
});

test("yesterday follows the calendar across a change of the clocks", () => {
  const noon = fromWallClock("2024-03-31T12:00:00", "Europe/Brussels");
  assert.equal(noon, second("2024-03-31T10:00:00Z"));
  assert.equal(dayBefore(noon, "Europe/Brussels"), second("2024-03-30T11:00:00Z"));
  assert.equal(formatPeriod(noon, noon + 90, "Asia/Kathmandu"), "31 Mar 2024, 15:45:00 – 15:46:30");
});

test("time ticks are round by the zone's calendar", () => {
  const labels = (from, to, apart, zone) =>
    timeTicks(second(from), second(to), apart, zone)
      .map((tick) => tickLabel(tick, apart, zone))
      .join();
  assert.equal(
    labels("2021-12-25", "2023-08-01", 180 * 86400, "America/Lima"),
    "2022,Jul,2023,Jul",
  );
  assert.equal(labels("1970-01-01", "9999-12-31", 5000 * 360 * 86400, "Asia/Tokyo"), "5000");
  assert.equal(labels("2024-03-01", "2024-03-15", 7 * 86400, "UTC"), "4 Mar,11 Mar");
  const zone = "Europe/Brussels";
  assert.equal(
    labels("2024-03-30T16:00Z", "2024-03-31T11:00Z", 21600, zone),
    "18:00,31 Mar,06:00,12:00",
  );
  assert.equal(labels("2024-10-27T00:00Z", "2024-10-27T02:00Z", 3600, zone), "02:00,02:00,03:00");
});

test("a range is the last hour of a live store, and all of an old one", () => {
  const metrics = [{ name: "m", first: 1000, last: 99_999 }];
  assert.deepEqual(rangeOf({}, { now: 100_000, metrics }), { from: 96_400, to: 100_000 });
  assert.deepEqual(rangeOf({}, { now: 1500, metrics }), { from: 1000, to: 1500 });
  assert.deepEqual(rangeOf({}, { now: 900_000, metrics }), { from: 1000, to: 100_000 });
  assert.deepEqual(rangeOf({ from: "x", last: "5m" }, { now: 900, metrics }), {
    from: 600,
    to: 900,
  });
});

test("moves stay within time, and keep a few seconds in view", () => {
  const bounds = ({ from, to }) => [Number(from), Number(to)];
  assert.deepEqual(bounds(panned({ from: 10, to: 110 }, -1)), [0, 100]);
  assert.deepEqual(bounds(zoomed({ from: 100, to: 112 }, 1 / 4)), [101, 111]);
  assert.deepEqual(bounds(zoomed({ from: 0, to: 2e11 }, 4)), [0, 253402300800]);
});

test("an axis holds all its values, with ticks in order", () => {
  const cases = [
    [0, 0],
    [5, 5],
    [-3, -3],
    [-7, 12],
    [0.001, 950],
    [1e6, 1e6 + 3],
    [-1.7e308, 1.7e308],
  ];
  for (const values of cases) {
    for (const isLog of [false, true]) {
      const { place, ticks } = scaleFor([...values, null], isLog, 7);
      for (const value of [...values, ...ticks]) {
        assert.ok(place(value) >= 0 && place(value) <= 1, `${value} of ${values}`);
      }
      assert.ok(
        ticks.length > 0 && ticks.every((tick, i) => i === 0 || tick > ticks[i - 1]),
        `${ticks} of ${values}`,
      );
    }
  }
});

test("numbers have their units, and counts every digit", () => {
  assert.equal(formatValue(1234567, "rate"), "1,234,567/s");
  assert.equal(formatValue(0.02134, "seconds"), "21.3 ms");
  assert.equal(formatValue(2500, "millis"), "2.5 s");
  assert.equal(formatValue(44.2e6, "bytes"), "44.2 MB");
  assert.equal(formatValue(0.305, "share"), "30.5%");
  assert.equal(formatValue(null, "count"), "–");
  assert.deepEqual(
    [50_000, 1_000_002].map((tick) => formatTick(tick, "count")),
    ["50K", "1,000,002"],
  );
});
