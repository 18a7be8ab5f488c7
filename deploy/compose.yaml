# Three servers as one wiki, behind nginx. See docs/servers.md.
#   REMOTE_URL=https://USER:TOKEN@git.example.com/team/wiki.git docker compose up --build
x-wiki: &wiki
  build: { context: .., dockerfile: Containerfile }
  restart: unless-stopped
  stop_grace_period: 1m
  environment:
    PWP_REMOTE_URL: ${REMOTE_URL:?Set REMOTE_URL to the repository that holds the wiki}
    PWP_REMOTE_WRITE_THROUGH: 'true'
    PWP_PUBLIC_URL: ${PUBLIC_URL:-http://localhost:8080/}
    # Only nginx can reach the servers.
    PWP_PROXY_ADDRESSES: '[10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]'
  healthcheck:
    test:
      [
        CMD,
        node,
        -e,
        "fetch('http://127.0.0.1:3000/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))",
      ]
    interval: 5s
    start_period: 10m

services:
  wiki1: { <<: *wiki, volumes: ['config:/config', 'data1:/data'] }
  wiki2: { <<: *wiki, volumes: ['config:/config', 'data2:/data'], depends_on: [wiki1] }
  wiki3: { <<: *wiki, volumes: ['config:/config', 'data3:/data'], depends_on: [wiki1] }
  nginx:
    image: docker.io/library/nginx:stable
    restart: unless-stopped
    ports: ['127.0.0.1:8080:80']
    volumes: ['./nginx.conf:/etc/nginx/conf.d/default.conf:ro']
    depends_on:
      wiki1: { condition: service_healthy }
      wiki2: { condition: service_healthy }
      wiki3: { condition: service_healthy }

volumes:
  config:
  data1:
  data2:
  data3:
