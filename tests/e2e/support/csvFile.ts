import { writeFileSync } from 'node:fs';

/**
 * Saves April 2026 as a German spreadsheet would. The rates in are 0.1 to 864 Mbit/s in steps of 0.1, out of order,
 * so the 432 highest are forgiven and 820.8 Mbit/s is billed. "Zeta, Inc." has a steady 7 Mbit/s.
 */
export function saveExport(path: string) {
  const rows = Array.from({ length: 8640 }, (_, slot) => {
    const [, day, clock] = /-(\d\d)T(.{5})/.exec(new Date(Date.UTC(2026, 3, 1, 0, slot * 5)).toISOString())!;
    const rate = (((slot * 7919) % 8640) + 1) / 10;
    return `${day}.04.2026 ${clock};${String(rate).replace('.', ',')};1;7;2`;
  });
  const header = 'Zeit;Müller in (Mbit/s);Müller out (Mbit/s);Zeta, Inc. in (Mbit/s);Zeta, Inc. out (Mbit/s)';
  writeFileSync(path, ['Verkehr im April', header, ...rows].join('\r\n'), 'latin1');
  return path;
}
