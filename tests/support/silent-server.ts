import { once } from "node:events";
import { createServer } from "node:net";

/** A loopback server that accepts connections and never answers. */
export async function startSilentServer() {
  const sockets = new Set();
  const counts = { opened: 0, closed: 0 };
  const server = createServer((socket) => {
    counts.opened++;
    sockets.add(socket);
    socket.on("error", () => undefined).on("close", () => counts.closed++);
    socket.resume();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: server.address().port as number,
    counts,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
