/** The named file, bundled, as text: see scripts/build.mjs. */
declare module 'inline-worker:*' {
  const code: string;
  export default code;
}
