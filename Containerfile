FROM docker.io/library/node:22-bookworm-slim AS build
WORKDIR /build
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM docker.io/library/node:22-bookworm-slim
# tini collects the git processes that outlive their parents.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates git git-lfs openssh-client tini \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /opt/pwp
COPY --from=build /build/package.json ./
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY --from=build /build/templates templates
COPY --from=build /build/docs docs
COPY deploy/config.yaml /config/config.yaml
RUN ln -s /opt/pwp/dist/cli/main.js /usr/local/bin/pwp && mkdir /data && chown -R node: /config /data

USER node
WORKDIR /config
ENV PWP_HOST=0.0.0.0 PWP_REPO=/data/repo
VOLUME /config /data
EXPOSE 3000
ENTRYPOINT ["tini", "--", "pwp"]
CMD ["serve"]
