import type { ExternalReply } from "@/server/tenancy";
import { type StoreAccess, StoreProblem } from "../store-api";
import { requestStore } from "../store-request";
import { oauthParameters } from "./oauth-signature";
import { homeOf } from "./shop-address";
import { errorCodeOf, errorOf } from "./shop-errors";

export type Query = Record<string, string | number | undefined>;

interface Call {
  method: "GET" | "POST";
  route: string;
  query?: Query;
  json?: unknown;
}

export interface ShopReply {
  body: unknown;
  /** How many records the list has on all its pages. */
  total?: number;
}

function parseJson({ text }: ExternalReply): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Calls one shop's REST API. It finds out from the first request how the shop must be asked, and keeps to that. */
export class ShopClient {
  private hasPermalinks = true;
  private getsAuthorizationHeader = true;
  private hasAnswered = false;

  constructor(
    private readonly access: StoreAccess,
    private readonly timeoutMs?: number,
  ) {}

  get(path: string, query?: Query): Promise<ShopReply> {
    return this.call({ method: "GET", route: `/wc/v3/${path}`, query });
  }

  /** WordPress takes a POST for an update too, and a batch for a deletion. Some hosts block the other methods. */
  post(path: string, json: unknown, query?: Query): Promise<ShopReply> {
    return this.call({ method: "POST", route: `/wc/v3/${path}`, json, query });
  }

  getSite(query: Query): Promise<ShopReply> {
    return this.call({ method: "GET", route: "/", query });
  }

  private async call(call: Call): Promise<ShopReply> {
    const { address } = this.access;
    const reply = await this.send(call);
    const { status, headers } = reply;
    const body = parseJson(reply);
    if (status < 300 && body !== undefined) {
      this.hasAnswered = true;
      return { body, total: /^\d+$/.test(headers["x-wp-total"] ?? "") ? Number(headers["x-wp-total"]) : undefined };
    }
    const target = status >= 300 && status < 400 && URL.parse(headers.location ?? "", `${address}/`);
    if (target && homeOf(target) !== address)
      throw new StoreProblem(
        `${address} redirects to ${homeOf(target)}. If that is the shop, connect with that address.`,
      );
    if (!this.hasAnswered && this.tryAnotherWay(status, body)) return this.call(call);
    throw errorOf(reply, body, address, this.access.now());
  }

  private tryAnotherWay(status: number, body: unknown): boolean {
    if (this.hasPermalinks && body === undefined && (status < 400 || status === 404)) {
      this.hasPermalinks = false;
      return true;
    }
    // WooCommerce itself has judged a key that it calls invalid, so that one did reach it.
    const wasUnseen =
      status === 401 && !!errorCodeOf(body) && errorCodeOf(body) !== "woocommerce_rest_authentication_error";
    if (!wasUnseen || !this.getsAuthorizationHeader || !this.access.address.startsWith("https:")) return false;
    this.getsAuthorizationHeader = false;
    return true;
  }

  private send({ method, route, query = {}, json }: Call): Promise<ExternalReply> {
    const { address, credentials, egress } = this.access;
    const { consumerKey: key = "", consumerSecret: secret = "" } = credentials;
    const url = new URL(this.hasPermalinks ? `${address}/wp-json${route}` : `${address}/index.php`);
    const add = (parameters: URLSearchParams): void => {
      url.search = [url.search, parameters.toString()].filter(Boolean).join("&");
    };
    // WooCommerce looks for a key only if the address has "wp-json/wc/" in it, with the slashes unescaped.
    if (!this.hasPermalinks) url.search = `rest_route=${route}&api=wp-json/wc/`;
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    add(new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)])));

    const headers: Record<string, string> = { accept: "application/json" };
    if (json !== undefined) headers["content-type"] = "application/json";
    if (url.protocol === "http:") add(oauthParameters(method, url, key, secret, this.access.now()));
    else if (this.getsAuthorizationHeader)
      headers.authorization = `Basic ${Buffer.from(`${key}:${secret}`).toString("base64")}`;
    else add(new URLSearchParams({ consumer_key: key, consumer_secret: secret }));
    return requestStore(egress, url, { method, headers, body: JSON.stringify(json), timeoutMs: this.timeoutMs });
  }
}
