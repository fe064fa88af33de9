// The time axis. Its ticks are round by the zone's clocks and calendar.

import { DAY, fields, fromLocal, offsetSeconds } from "./time.js";

const MONTH = 30 * DAY;

/** How far apart ticks may be. Multiples of 30 days stand for months. */
export const TICK_SECONDS = [
  ...[1, 2, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * 60),
  ...[1, 2, 7, 14].map((days) => days * DAY),
  ...[1, 2, 3, 6].map((months) => months * MONTH),
  ...[1, 2, 5, 10, 25, 100, 1000, 5000].map((years) => years * 12 * MONTH),
];

/** Weeks start on a Monday, as 5 January 1970 was. */
const FIRST_MONDAY = 4 * DAY;

/** @param {number} from @param {number} to @param {number} apart @param {string} zone */
export function timeTicks(from, to, apart, zone) {
  const offset = offsetSeconds(from, zone);
  const date = new Date((from + offset) * 1000);
  const months = apart / MONTH;
  const first =
    months >= 1
      ? Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months)
      : Math.floor((from + offset - FIRST_MONDAY) / apart);
  const ticks = Array.from({ length: Math.ceil((to - from) / apart) + 2 }, (_, i) => {
    const local =
      months >= 1
        ? Date.UTC(2000, (first + i) * months - 2000 * 12) / 1000
        : FIRST_MONDAY + (first + i) * apart;
    // Close ticks keep their pace through a change of the clocks.
    return apart <= 3600 ? local - offset : fromLocal(local, zone);
  });
  return ticks.filter((tick) => from <= tick && tick <= to);
}

/** A tick in its finest unit, and midnight as its date. @param {number} second @param {number} apart @param {string} zone */
export function tickLabel(second, apart, zone) {
  const { year, month, day, time } = fields(second, zone);
  if (apart >= MONTH) {
    return month === "Jan" ? year : month;
  }
  return apart >= DAY || time === "00:00:00" ? day : time.slice(0, apart < 60 ? 8 : 5);
}
