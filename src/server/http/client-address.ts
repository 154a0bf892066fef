import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import type { Config } from "../config";

type Address = ipaddr.IPv4 | ipaddr.IPv6;
type Arrival = { socket: { remoteAddress?: string }; headers: IncomingMessage["headers"] };

export function isAddressRange(text: string): boolean {
  const [address = ""] = text.split("/");
  return isIP(address) > 0 && (text.includes("/") ? ipaddr.isValidCIDR(text) : ipaddr.isValid(text));
}

/** Some proxies add the port. */
function parseAddress(text = ""): Address | undefined {
  const bare = text.trim().replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare) : undefined;
}

function isTrusted({ trustedProxies = [] }: Config, address: Address): boolean {
  return trustedProxies.some((range) => {
    if (!range.includes("/")) return ipaddr.process(range).toString() === address.toString();
    const [base, bits] = ipaddr.parseCIDR(range);
    return base.kind() === address.kind() && address.match(base, bits);
  });
}

export function isFromTrustedProxy(config: Config, { socket }: Arrival): boolean {
  const peer = parseAddress(socket.remoteAddress);
  return peer !== undefined && isTrusted(config, peer);
}

/**
 * What limits are counted by: an IPv4 address, or an IPv6 /64. Undefined where all that is known is an address that is
 * probably a proxy's, since a limit on that would shut out everyone behind it.
 */
export function clientOf(config: Config, { socket, headers }: Arrival): string | undefined {
  let address = parseAddress(socket.remoteAddress);
  if (!address) return undefined;
  if (!config.trustedProxies?.length) {
    // Millrace speaks no TLS itself, so an https address means that there is a proxy.
    if (config.appUrl.startsWith("https:") || address.range() !== "unicast") return undefined;
  } else if (isTrusted(config, address)) {
    // Each proxy appends whom it heard from. Whatever stands left of the first stranger is that stranger's own claim.
    for (const hop of String(headers["x-forwarded-for"] ?? "")
      .split(",")
      .reverse()) {
      address = parseAddress(hop);
      if (!address) return undefined;
      if (!isTrusted(config, address)) break;
    }
  } else if (headers["x-forwarded-for"] && address.range() !== "unicast") {
    // A proxy on the same network that was left off the list.
    return undefined;
  }
  if (address instanceof ipaddr.IPv4) return address.toString();
  return `${address.parts
    .slice(0, 4)
    .map((part) => part.toString(16))
    .join(":")}::/64`;
}
