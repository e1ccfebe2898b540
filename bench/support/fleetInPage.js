// Run in the preview's page: adds a Prometheus named "fleet" that makes up its answers on the spot.
globalThis.addFleet = async (ports) => {
  const sources = (await globalThis.System.import('@grafana/runtime')).getDataSourceSrv();
  const step = 300_000;

  async function query({ range, targets: [{ refId, expr }] }) {
    const first = Math.ceil(range.from / step) * step;
    const times = Array.from({ length: Math.floor((range.to - first) / step) + 1 }, (_, row) => first + row * step);
    const data = Array.from({ length: ports }, (_, port) => {
      const level = (1 + (port % 20)) * (expr.includes('Out') ? 4e6 : 3e6);
      const values = times.map((time) => level * (1.2 + Math.sin(time / 13_750_987 + port / 99) + Math.random()));
      const fields = [
        { name: 'Time', type: 'time', config: {}, values: [...times] },
        { name: 'Value', type: 'number', config: {}, labels: { ifAlias: `cust-${port}` }, values },
      ];
      return { refId, length: times.length, fields };
    });
    return { data };
  }

  const ref = { uid: 'fleet', type: 'prometheus' };
  // A real answer comes in a task of its own.
  const later = (request) =>
    new Promise((resolve) => setTimeout(() => query(request).then((answer) => setTimeout(resolve, 0, answer))));
  const fleet = { ...ref, name: 'Fleet', jsonData: {}, getRef: () => ref, query: later };
  for (const method of ['get', 'getInstanceSettings']) {
    const original = sources[method];
    const answer = method === 'get' ? Promise.resolve(fleet) : fleet;
    sources[method] = (asked, ...rest) => ((asked?.uid ?? asked) === ref.uid ? answer : original(asked, ...rest));
  }
};
