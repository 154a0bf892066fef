import NextAuth, { CredentialsSignin } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { pagesBridge } from "@/server/auth/bridge";

class Refused extends CredentialsSignin {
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
    // Cookies ignore ports, so installs on one host stay apart only by name.
    cookies: { sessionToken: { name }, csrfToken: { name: `${name}-csrf` }, callbackUrl: { name: `${name}-return` } },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    logger: {
      error(error) {
        if (!(error instanceof CredentialsSignin)) console.error(error);
      },
    },
    providers: [
      Credentials({
        credentials: { email: {}, password: {} },
        async authorize({ email, password }) {
          if (typeof email !== "string" || typeof password !== "string") throw new Refused("wrong");
          const result = await bridge.signIn(email, password);
          if ("refused" in result) throw new Refused(result.refused);
          return { id: result.userId };
        },
      }),
    ],
  };
});

export const { GET, POST } = handlers;
