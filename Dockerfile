FROM python:3.12-slim AS build
RUN python -m venv /opt/dlbp
ENV PATH=/opt/dlbp/bin:$PATH
WORKDIR /source
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md openapi.yaml ./
COPY examples examples
COPY schemas schemas
COPY worker worker
COPY service service
RUN pip install --no-cache-dir --no-deps .

FROM python:3.12-slim
# Graphviz, which lays out the precedence picture, links to these.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libexpat1 libglib2.0-0 libx11-6 libxext6 libxrender1 \
    && rm -rf /var/lib/apt/lists/*
# A user id that the platform picks is in group 0, so it can write the data too.
RUN useradd --uid 10001 --create-home dlbp && chmod 755 /home/dlbp && install -d -o dlbp -g 0 -m 0770 /data
COPY --from=build /opt/dlbp /opt/dlbp
ENV PATH=/opt/dlbp/bin:$PATH DLBP_HOST=0.0.0.0 DLBP_PORT=8000 DLBP_DATA_DIR=/data
# Fills the kernel cache for every user, so that a container starts warm on processors like the builder's.
RUN python -m worker.solver_host > /dev/null
USER 10001
WORKDIR /home/dlbp
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s CMD ["dlbp", "health"]
ENTRYPOINT ["dlbp"]
CMD ["serve"]
