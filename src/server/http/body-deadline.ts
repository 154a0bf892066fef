import type { IncomingMessage, ServerResponse } from "node:http";

const IMPORT_PATH = /^\/api\/v1\/imports(\?|$)/;

/** Ends a request whose body is not in by the deadline. An import has the server's own, longer limit. */
export function setBodyDeadline(request: IncomingMessage, response: ServerResponse, deadlineMs: number): void {
  const { headers, socket, url = "" } = request;
  if (!(headers["content-length"] ?? headers["transfer-encoding"]) || IMPORT_PATH.test(url)) return;

  const timer = setTimeout(() => {
    if (request.complete) return;
    const body = JSON.stringify({ message: `The body must arrive within ${deadlineMs / 1_000} s.` });
    // Written past the response, which still belongs to the handler that waits for the body.
    if (!response.headersSent && socket.writable)
      socket.write(
        `HTTP/1.1 408 Request Timeout\r\nconnection: close\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
      );
    socket.destroy();
  }, deadlineMs).unref();
  request.once("close", () => clearTimeout(timer));
}
