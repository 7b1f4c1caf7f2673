// Usage: node peer.js duckdb|ladybug DATABASE read|write MEMORY_BYTES THREADS
// Each line of input is {statements, limitMs}. Each line of output is {ms, sinceStartMs, rows, first} or {error, timedOut}.
import { createInterface } from "node:readline";

const started = performance.now();
const [name, path, access, memory, threads] = process.argv.slice(2);
const readOnly = access === "read";

async function duckdb() {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const instance = await DuckDBInstance.create(path, {
    access_mode: readOnly ? "READ_ONLY" : "READ_WRITE",
    memory_limit: `${memory}B`,
    max_temp_directory_size: `${memory}B`,
    autoinstall_known_extensions: "false",
    threads,
  });
  const connection = await instance.connect();
  return {
    async query(sql, limitMs) {
      const timer = setTimeout(() => connection.interrupt(), limitMs);
      try {
        return (await connection.runAndReadAll(sql)).getRows();
      } finally {
        clearTimeout(timer);
      }
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

async function ladybug() {
  const { Database, Connection } = (await import("@ladybugdb/core")).default;
  const database = new Database(path, Number(memory), true, readOnly);
  const connection = new Connection(database, Number(threads));
  await connection.init();
  return {
    async query(cypher, limitMs) {
      connection.setQueryTimeout(limitMs);
      const result = connection.querySync(cypher);
      const rows = result.getAllSync().map(Object.values);
      result.close();
      return rows;
    },
    close() {
      connection.closeSync();
      database.closeSync();
    },
  };
}

async function answer(peer, { statements, limitMs }) {
  const start = performance.now();
  try {
    let rows = [];
    for (const statement of statements) rows = await peer.query(statement, limitMs);
    const end = performance.now();
    return { ms: end - start, sinceStartMs: end - started, rows: rows.length, first: (rows[0] ?? []).map((v) => String(v ?? 0)) };
  } catch (error) {
    return { error: error.message, timedOut: /interrupt/i.test(error.message) };
  }
}

const peer = await { duckdb, ladybug }[name]();
for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await answer(peer, JSON.parse(line))));
}
peer.close();
