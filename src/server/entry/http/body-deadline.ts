import type { IncomingMessage, ServerResponse } from "node:http";

const IMPORT_PATH = /^\/api\/v1\/(imports|products\/import)(\?|$)/;

/**
 * Responds 408 if the body has not arrived by the deadline. Import uploads use the HTTP server's longer timeout
 * instead.
 */
export function setBodyDeadline(request: IncomingMessage, response: ServerResponse, deadlineMs: number): void {
  const { headers, socket, url = "" } = request;
  if (!(headers["content-length"] ?? headers["transfer-encoding"]) || IMPORT_PATH.test(url)) return;

  const timer = setTimeout(() => {
    if (request.complete) return;
    const body = JSON.stringify({ message: `The body must arrive within ${deadlineMs / 1_000} s.` });
    // Write straight to the socket, because the handler that is waiting for the body still owns the response.
    if (!response.headersSent && socket.writable)
      socket.write(
        `HTTP/1.1 408 Request Timeout\r\nconnection: close\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
      );
    socket.destroy();
  }, deadlineMs).unref();
  request.once("close", () => clearTimeout(timer));
}
