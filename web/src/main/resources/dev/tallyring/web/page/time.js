// Times and durations as people read and type them.

const UNIT_SECONDS = { y: 365 * 86400, w: 7 * 86400, d: 86400, h: 3600, m: 60, s: 1 };
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const DAY = UNIT_SECONDS.d;
const LAST_DAY_SECOND = Date.UTC(9999, 11, 30) / 1000;

/** @type {Map<string, Intl.DateTimeFormat>} */
const wallClocks = new Map();

/** What the zone's clocks showed, as "2025-03-01T08:30:00". @param {number} second @param {string} zone */
export function wallClock(second, zone) {
  let format = wallClocks.get(zone);
  if (!format) {
    // Swedish writes dates as ISO 8601 does.
    format = new Intl.DateTimeFormat("sv-SE", {
      timeZone: zone,
      dateStyle: "short",
      timeStyle: "medium",
    });
    wallClocks.set(zone, format);
  }
  return format.format(second * 1000).replace(" ", "T");
}

/** @param {number} second */
export function iso(second) {
  return new Date(second * 1000).toISOString().replace(".000", "");
}

/** @param {number} second @param {string} zone */
export function offsetSeconds(second, zone) {
  // Years of other than four digits do not parse.
  const near = Math.min(Math.max(Math.floor(second), 0), LAST_DAY_SECOND);
  return Date.parse(`${wallClock(near, zone)}Z`) / 1000 - near;
}

/** The second at which the zone's clocks showed this; NaN if it is no time. @param {string} text @param {string} zone */
export function fromWallClock(text, zone) {
  const local = Date.parse(`${text}Z`) / 1000;
  return Number.isNaN(local) ? local : fromLocal(local, zone);
}

/** As fromWallClock, for a reading that is given as if it were UTC. @param {number} local @param {string} zone */
export function fromLocal(local, zone) {
  return local - offsetSeconds(local - offsetSeconds(local, zone), zone);
}

/** The same time of day, a day earlier by the calendar. @param {number} second @param {string} zone */
export function dayBefore(second, zone) {
  return second - DAY + offsetSeconds(second, zone) - offsetSeconds(second - DAY, zone);
}

/** @param {number} second @param {string} zone */
export function fields(second, zone) {
  const [year, month, day, time] = wallClock(second, zone).split(/[-T]/);
  const monthName = MONTHS[Number(month) - 1];
  return { year, month: monthName, day: `${Number(day)} ${monthName}`, time };
}

/** As "1 Mar 2025, 08:30:00". @param {number} second @param {string} zone */
export function formatTime(second, zone) {
  const { day, year, time } = fields(second, zone);
  return `${day} ${year}, ${time}`;
}

/** A period, without saying its date twice. @param {number} from @param {number} to @param {string} zone */
export function formatPeriod(from, to, zone) {
  if (to - from <= 1) {
    return formatTime(from, zone);
  }
  const [start, end] = [fields(from, zone), fields(to, zone)];
  const length = (from % 60 === 0 && to % 60 === 0) || to - from >= DAY ? 5 : 8;
  const isOneDay = start.day === end.day && start.year === end.year;
  const endDate = isOneDay ? "" : `${end.day}${start.year === end.year ? "" : ` ${end.year}`}, `;
  return `${start.day} ${start.year}, ${start.time.slice(0, length)} – ${endDate}${end.time.slice(0, length)}`;
}

/** The seconds of "15m" and the like. @param {string} text */
export function parseDuration(text) {
  const [, count, unit] = /^([1-9]\d{0,5})([ywdhms])$/.exec(text) ?? [];
  return unit ? Number(count) * UNIT_SECONDS[/** @type {keyof UNIT_SECONDS} */ (unit)] : undefined;
}

/** In its largest unit, rounded down: "5 minutes". @param {number} seconds */
export function formatDuration(seconds) {
  const { y, d, h, m } = UNIT_SECONDS;
  const units = Object.entries({ year: y, day: d, hour: h, minute: m });
  const [name, size] = units.find(([, size]) => seconds >= size) ?? ["second", 1];
  const count = Math.floor(seconds / size);
  return `${count} ${name}${count === 1 ? "" : "s"}`;
}

/** @param {number} second @param {number} now */
export function formatAge(second, now) {
  if (Math.abs(now - second) < 10) {
    return "now";
  }
  return second > now
    ? `in ${formatDuration(second - now)}`
    : `${formatDuration(now - second)} ago`;
}
