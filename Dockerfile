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
RUN useradd --uid 10001 --create-home dlbp && install -d -o dlbp /data
COPY --from=build /opt/dlbp /opt/dlbp
ENV PATH=/opt/dlbp/bin:$PATH DLBP_HOST=0.0.0.0 DLBP_PORT=8000 DLBP_DATA_DIR=/data
USER dlbp
WORKDIR /home/dlbp
# Fills the kernel cache, so that a container starts warm on processors like the builder's.
RUN python -m worker.solver_host > /dev/null
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import os, urllib.request as web; web.urlopen(f'http://127.0.0.1:{os.environ[\"DLBP_PORT\"]}/healthz')"]
ENTRYPOINT ["dlbp"]
CMD ["serve"]
