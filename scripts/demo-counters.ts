// Writes the demo counters to the given file, for the Prometheus of docker-compose.yml.
import { writeDemoCounters } from '../preview/backend/demo/backfill';

void writeDemoCounters(process.argv[2]);
