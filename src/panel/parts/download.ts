export { download, toCsv } from '../../editors/download';
