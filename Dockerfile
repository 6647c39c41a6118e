FROM node:22-slim AS build
WORKDIR /source
COPY . .
# Packing builds it.
RUN npm pack && npm install --prefix /app ./metes-*.tgz

FROM node:22-slim
COPY --from=build /app/node_modules /app/node_modules
RUN mkdir /data && chown node /data
USER node
ENV PATH=/app/node_modules/.bin:$PATH HOST=0.0.0.0 METES_DATA_DIR=/data
VOLUME /data
EXPOSE 4600
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 4600}/api/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["metes"]
CMD ["serve"]
