/** The series met so far. Keep it over the chunks of a fetch, and each is described only once. */
export class KnownSeries<Info> {
  private readonly byId = new Map<string, Info>();
  /** A source lists its series in the same order each time, and comparing names is quicker than hashing them. */
  private readonly byPlace: Array<{ names: string[]; info: Info }> = [];

  /** The series with these names, which is at a place in its answer. */
  find(names: string[], place: number, describe: (id: string) => Info): Info {
    const last = this.byPlace[place];
    if (last?.names.length === names.length && names.every((name, i) => name === last.names[i])) {
      return last.info;
    }
    const id = names.join('\0');
    const info = this.byId.get(id) ?? describe(id);
    this.byId.set(id, info);
    this.byPlace[place] = { names, info };
    return info;
  }
}
