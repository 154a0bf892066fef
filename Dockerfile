FROM node:22-bookworm-slim

WORKDIR /app
RUN mkdir /data && chown node:node /app /data
USER node

COPY --chown=node:node package.json package-lock.json .npmrc ./
# npm runs the prepare script after every install.
COPY --chown=node:node scripts scripts
RUN PRISMA_SCHEMA_ENGINE_BINARY=/bin/true npm ci --omit=dev
COPY --chown=node:node . .
RUN npm run build

ENV HOST=0.0.0.0 PORT=3000 MILLRACE_DATA_DIR=/data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch('http://127.0.0.1:3000/api/health').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["node", "scripts/millrace.mjs"]
CMD ["start"]
