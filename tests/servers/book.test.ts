import { backendUpstream } from '../support/backendUpstream';
import { ask, loadDataSource } from '../support/builtPlugin';
import { describeWithServer, startPostgres } from '../support/servers';

describeWithServer('postgres')('a contract book in PostgreSQL', () => {
  let server;
  beforeAll(async () => {
    server = await startPostgres();
    await server.sql(`
      CREATE TABLE terms (customer text, valid_from date, commit_mbps int, per_mbps numeric(6, 3), round_up bool);
      INSERT INTO terms VALUES ('Lilliput Legal', NULL, 100, 1.125, true), ('Lilliput Legal', '2025-03-01', 200, NULL, NULL)`);
  });
  afterAll(() => server?.close());

  test('gives dated terms from typed columns with nulls', async () => {
    const database = backendUpstream(server.settings);
    const source = { datasource: { uid: database.uid }, query: { format: 'table', rawSql: 'SELECT * FROM terms' } };
    const { rows, error } = await ask(loadDataSource([database], { jsonData: { book: { source } } }), {
      analysis: 'history',
      period: '2025-03',
      account: 'Lilliput Legal',
      source: { demo: true },
      options: { cycles: 2 },
    });
    expect(error).toBeUndefined();
    expect(rows('bill').map(({ amount }) => amount)).toEqual([112.5, 225]);
  });
});
