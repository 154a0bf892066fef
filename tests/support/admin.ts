import { call } from "./tenant";
import { ADMIN_TOKEN } from "./test-app";

/** Calls the admin's routes for one tenant. */
export const adminOf = (server, shop) => (method, path, body?) =>
  call(server.url, ADMIN_TOKEN, method, `/admin/tenants/${shop.id}${path}`, body);
