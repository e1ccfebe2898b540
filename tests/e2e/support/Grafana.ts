import AxeBuilder from '@axe-core/playwright';
import { expect, type Locator, type Page, test } from '@playwright/test';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';

import { drawWholePage, waitUntilDrawn } from '../../../scripts/browser.mjs';
import { completeDashboard } from './dashboards';

/** The query string: `from`, `to`, `var-NAME`, `theme`, `viewPanel`, `editPanel`. */
type Search = Record<string, string | number>;

/** Skips the running test on a real Grafana. */
export const previewOnly = (why: string) => test.skip(Boolean(process.env.GRAFANA_URL), why);

/** Skips the running test on the older hosts, for a long one that meets nothing in which they differ. */
export const newestOnly = () => test.skip(Boolean(test.info().project.metadata.host), 'It runs on the newest host');

const ADMIN_LOGIN = process.env.GRAFANA_LOGIN ?? 'admin:admin';
const AS_ADMIN = { Authorization: `Basic ${btoa(ADMIN_LOGIN)}` };
const PASSWORD = randomUUID();

const toText = (search: Search) => new URLSearchParams(search as Record<string, string>).toString();

/** Drives the preview or a real Grafana, through the URLs, API and test ids that they have in common. */
export class Grafana {
  private created: string[] = [];

  constructor(private page: Page) {}

  /** Opens a page, in a window tall enough for every panel to load. */
  async goto(path: string, search: Search = {}) {
    await this.page.goto(`${path}?${toText(search)}`);
    await drawWholePage(this.page);
  }

  /** Waits until every query has ended and every panel is drawn. */
  drawn = () => waitUntilDrawn(this.page);

  /** Opens a provisioned dashboard by its uid, or a dashboard given as JSON. Returns the uid. */
  async open(dashboard: string | object, search?: Search) {
    const uid = await this.uidOf(dashboard);
    await this.goto(`/d/${uid}`, search);
    return uid;
  }

  /** Opens a dashboard as a visitor of its externally shared link would. */
  async openShared(dashboard: string | object, search?: Search) {
    const saved =
      typeof dashboard === 'string' && (await this.api('GET', `/api/dashboards/uid/${dashboard}`)).dashboard;
    // A dashboard can be shared only once, so a provisioned one is copied.
    const uid = await this.uidOf(saved ? { ...saved, id: null } : dashboard);
    const settings = {
      isEnabled: true,
      timeSelectionEnabled: !(saved || dashboard).timepicker?.hidden,
      share: 'public',
    };
    const { accessToken } = await this.api('POST', `/api/dashboards/uid/${uid}/public-dashboards`, settings);
    await this.page.context().clearCookies();
    await this.goto(`/public-dashboards/${accessToken}`, search);
  }

  /** Takes a snapshot of the open dashboard, and opens that. */
  async snapshot() {
    previewOnly('Grafana takes snapshots in a dialog of its own');
    await this.page.getByRole('button', { name: 'Snapshot', exact: true }).click();
    await this.page.waitForURL('**/dashboard/snapshot/**');
    await drawWholePage(this.page);
  }

  /** Signs the browser in to a real Grafana, with a session cookie, which goes to no other origin. */
  async signInAsAdmin() {
    const [user, password] = ADMIN_LOGIN.split(/:(.*)/);
    await expect(await this.page.request.post('/login', { data: { user, password } })).toBeOK();
  }

  /** Signs the browser in as a user with this role, until the test ends. Call it before `open`. */
  async signInAs(role: 'Viewer' | 'Editor' | 'Admin') {
    const login = { user: role.toLowerCase(), password: PASSWORD };
    if (process.env.GRAFANA_URL) {
      login.user = `${login.user}-${randomUUID()}`;
      const { id } = await this.api('POST', '/api/admin/users', { login: login.user, password: PASSWORD });
      this.created.push(`/api/admin/users/${id}`);
      await this.api('PATCH', `/api/org/users/${id}`, { role });
    }
    await expect(await this.page.request.post('/login', { data: login })).toBeOK();
  }

  /** Makes a service account with this role, and returns its bearer token. */
  async addToken(role: 'Viewer' | 'Editor' | 'Admin'): Promise<string> {
    const { id } = await this.api('POST', '/api/serviceaccounts', { name: randomUUID(), role });
    return (await this.api('POST', `/api/serviceaccounts/${id}/tokens`, { name: 'test' })).key;
  }

  /** Calls the HTTP API as the Admin, whoever is signed in, and returns the answer. It must succeed. */
  async api(method: string, path: string, data?: object) {
    const response = await this.page.request.fetch(path, { method, data, headers: AS_ADMIN });
    await expect(response).toBeOK();
    return response.json();
  }

  /** Has something that the test made deleted when it ends, as `/api/folders/bills`. */
  deleteAfterwards = (path: string) => this.created.push(path);

  openSettings = (uid: string) => this.goto(`/connections/datasources/edit/${uid}`);

  /** Presses "Save & test", and returns the alert that tells the outcome. */
  async saveAndTest(): Promise<Locator> {
    await this.page.getByRole('button', { name: /^(Save & test|Test)$/ }).click();
    return this.page.getByTestId('data-testid Data source settings page Alert');
  }

  /** Adds a data source for this test only, and returns the reference that a query needs. Call it before `open`. */
  async addDataSource(source: { type: string; url?: string; jsonData?: object }) {
    const uid = randomUUID();
    await this.create(
      '/api/datasources',
      // Named to sort after the provisioned ones, since tests that run meanwhile may take the first of a type.
      { uid, name: `Temporary ${uid}`, access: 'proxy', ...source },
      `/api/datasources/uid/${uid}`
    );
    return { type: source.type, uid };
  }

  panel = (title: string): Locator => this.page.getByTestId(`data-testid Panel header ${title}`);

  /** Chooses an item under Extensions in a panel's menu. */
  async followMenuLink(title: string, link: string) {
    await this.panel(title).hover();
    await this.page.getByTestId(`data-testid Panel menu ${title}`).click();
    await this.page.getByRole('menuitem', { name: 'Extensions' }).hover();
    await this.page.getByRole('menuitem', { name: link, exact: true }).click();
  }

  /** The message behind the red mark in a panel's corner. */
  async panelError(title: string): Promise<Locator> {
    await this.panel(title).getByTestId('data-testid Panel status error').hover();
    return this.page.getByRole('tooltip');
  }

  async chooseVariable(label: string, option: string) {
    await this.page
      .getByTestId('data-testid template variable')
      .filter({ hasText: label })
      .getByRole('combobox')
      .click();
    // The list ignores clicks while it scrolls, so the option is brought up by typing.
    await this.page.keyboard.type(option);
    await this.page.getByRole('option', { name: option, exact: true }).click();
    await this.drawn();
  }

  /** Presses a button that saves a file, and returns the file's name and text. */
  async download(button: Locator) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), button.click()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
  }

  async refresh() {
    await this.page.getByTestId('data-testid RefreshPicker run button').click();
    await this.drawn();
  }

  /** Runs axe's WCAG 2.1 A and AA rules on what matches `selector`: by default, the inside of every panel. */
  async expectAccessible(selector = '[data-testid="data-testid panel content"]') {
    const rules = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
    const { violations } = await new AxeBuilder({ page: this.page }).include(selector).withTags(rules).analyze();
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`)
    );
    expect(found).toEqual([]);
  }

  async cleanUp() {
    await Promise.all(this.created.map((path) => this.page.request.delete(path, { headers: AS_ADMIN })));
  }

  private async uidOf(dashboard: string | object) {
    if (typeof dashboard === 'string') {
      return dashboard;
    }
    const uid = randomUUID();
    const data = { dashboard: { ...completeDashboard(dashboard, uid), uid } };
    await this.create('/api/dashboards/db', data, `/api/dashboards/uid/${uid}`);
    return uid;
  }

  private async create(path: string, data: object, pathToDelete: string) {
    await this.api('POST', path, data);
    this.created.push(pathToDelete);
  }
}
