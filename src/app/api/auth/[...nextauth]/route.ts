import NextAuth, { CredentialsSignin } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import type { NextRequest } from "next/server";
import type { SignInResult } from "@/server/tenancy/for-entry";
import { CLIENT_HEADER, pagesBridge } from "@/server/tenancy/for-pages";
import { oidcProvider } from "../oidc-provider";

declare module "next-auth" {
  interface User {
    result?: SignInResult;
  }
}

class SignInError extends CredentialsSignin {
  constructor(reason: string) {
    super();
    this.code = reason;
  }
}

// The settings are a function because the bridge exists only in a running server, not during a build.
const { handlers } = NextAuth(() => {
  const bridge = pagesBridge();
  const { name, secure } = bridge.sessionCookie;
  return {
    secret: bridge.authSecret,
    trustHost: true,
    useSecureCookies: secure,
    session: { strategy: "jwt" },
    // Cookies are not scoped by port, so installs on one host need distinct cookie names.
    cookies: {
      sessionToken: { name },
      csrfToken: { name: `${name}-csrf` },
      callbackUrl: { name: `${name}-return` },
    },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    logger: {
      error(error) {
        if (!(error instanceof CredentialsSignin)) console.error(error);
      },
    },
    callbacks: {
      signIn: ({ user: { result } }) => (result && "refused" in result ? `/sign-in?error=${result.refused}` : true),
      jwt({ token, user }) {
        if (!user) return token;
        const { result } = user;
        return result && "userId" in result ? { sub: result.userId, epoch: result.epoch } : null;
      },
    },
    providers: [
      Credentials({
        credentials: { email: {}, password: {} },
        async authorize({ email, password }, { headers }) {
          if (typeof email !== "string" || typeof password !== "string") throw new SignInError("wrong");
          const result = await bridge.signIn(email, password, headers.get(CLIENT_HEADER) || undefined);
          if ("refused" in result) throw new SignInError(result.refused);
          return { id: result.userId, result };
        },
      }),
      ...(bridge.oidc ? [oidcProvider(bridge.oidc)] : []),
    ],
  };
});

/**
 * Rebuilds the request on the public app URL, which the identity provider needs; Next reports the address it listens
 * on. Returns a plain Request because NextRequest rewrites 127.0.0.1 to localhost, which has different cookies.
 */
function withPublicUrl(request: NextRequest, body?: BodyInit): NextRequest {
  const { method, headers, nextUrl } = request;
  return new Request(pagesBridge().appUrl + nextUrl.pathname + nextUrl.search, {
    method,
    headers,
    body,
  }) as NextRequest;
}

export const GET = (request: NextRequest) => handlers.GET(withPublicUrl(request));

export async function POST(request: NextRequest): Promise<Response> {
  const body = await pagesBridge()
    .readBody(request)
    .catch(() => undefined);
  if (!body) return Response.json({ message: "The body can be 5 MB at most." }, { status: 413 });
  const response = await handlers.POST(withPublicUrl(request, body));
  // next-auth reports a failed sign-in as 200 with an error page's URL. Turn the rate-limit error into a 429.
  if (!(await response.clone().text()).includes("code=too-many-attempts")) return response;
  const headers = new Headers(response.headers);
  headers.set("retry-after", String(pagesBridge().signInWindowSeconds));
  return new Response(response.body, { status: 429, headers });
}
