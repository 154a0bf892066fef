import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { freePort } from "@/cli/free-port";

export const PGBOUNCER_BIN = process.env.PGBOUNCER_BIN;

const onPort = (url: string, port: number) => Object.assign(new URL(url), { port }).href;

function message(type: string, body: string) {
  const head = Buffer.from(`${type}    `);
  head.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([head, Buffer.from(body)]);
}

const IDLE = message("Z", "I");
const GREETING = Buffer.concat([message("R", "\0\0\0\0"), message("K", "made up!"), IDLE]);
const NO_OPTIONS = message("E", "SFATAL\0C08P01\0Munsupported startup parameter: options\0\0");

/** The socket of a connection that has signed in, taken away from `pg`. */
async function openServerSocket(url: string) {
  const client = new pg.Client(url).on("error", () => undefined);
  await client.connect();
  return client.connection.stream.removeAllListeners("data");
}

/**
 * A pooler as PgBouncer behaves: it refuses startup options, lends a server connection at a client's first query, makes
 * clients wait once `size` are lent, and takes one back after the session or the transaction.
 */
export async function startPoolerStandIn(url: string, { mode = "session", size = 50, rotates = false } = {}) {
  const idle = rotates ? [await openServerSocket(url), await openServerSocket(url)] : [];
  const sockets = new Set(idle);
  let lent = 0;

  const server = createServer((client) => {
    sockets.add(client);
    let lease;
    const borrow = async () => {
      while (lent >= size) {
        if (client.destroyed) return undefined;
        await sleep(10);
      }
      lent++;
      const socket = (rotates ? idle.shift() : idle.pop()) ?? (await openServerSocket(url));
      sockets.add(socket);
      return socket.on("data", (data) => {
        if (mode === "transaction" && data.subarray(-IDLE.length).equals(IDLE)) {
          idle.push(socket.removeAllListeners("data"));
          lease = undefined;
          lent--;
        }
        client.write(data);
      });
    };
    client.setNoDelay().on("error", () => undefined);
    client.on("close", () => lease?.then((socket) => socket?.destroy() && lent--));
    client.once("data", (startup) => {
      if (startup.includes("\0options\0")) return void client.end(NO_OPTIONS);
      client.write(GREETING);
      client.on("data", (data) => {
        if (data.equals(message("X", ""))) client.destroy();
        else void (lease ??= borrow()).then((socket) => socket?.write(data));
      });
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: onPort(url, server.address().port),
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** A real PgBouncer on loopback, with its defaults for everything else. */
export async function startPgBouncer(url: string, { mode = "session", size = 50, rotates = false } = {}) {
  const { hostname, port: serverPort, username, password } = new URL(url);
  const [port, folder] = [await freePort(), mkdtempSync(path.join(tmpdir(), "millrace-pgbouncer-"))];
  chmodSync(folder, 0o755);
  writeFileSync(path.join(folder, "users"), `"${username}" "${decodeURIComponent(password)}"\n`);
  const settings = [
    "[databases]",
    `* = host=${hostname} port=${serverPort}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = scram-sha-256",
    "auth_file = users",
    `pool_mode = ${mode}`,
    `default_pool_size = ${size}`,
    `server_round_robin = ${Number(rotates)}`,
    // It refuses to run as root.
    process.getuid?.() === 0 ? "user = nobody" : "",
  ];
  writeFileSync(path.join(folder, "pgbouncer.ini"), settings.join("\n"));
  const child = spawn(PGBOUNCER_BIN, ["pgbouncer.ini"], { cwd: folder, stdio: "ignore" });

  const isListening = () => {
    const socket = connect(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => socket.destroy(),
      () => false,
    );
  };
  while (!(await isListening())) {
    if (child.exitCode !== null) throw new Error(`PgBouncer ended with the code ${child.exitCode}.`);
    await sleep(50);
  }
  return {
    url: onPort(url, port),
    async close() {
      if (child.kill("SIGKILL")) await once(child, "exit");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
