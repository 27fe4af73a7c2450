FROM python:3.11-slim

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONUNBUFFERED=1

# Chromium prints the PDF report.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends chromium fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*

# The pinned packages get a layer of their own, so that a change of code does not fetch them again.
COPY requirements.txt /src/
RUN pip install -r /src/requirements.txt
COPY . /src/
RUN pip install --no-deps /src && useradd --create-home --uid 1000 hres

USER hres
WORKDIR /home/hres
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python", "-m", "hres_ui.health", "8501"]
CMD ["hres", "app", "--host", "0.0.0.0", "--port", "8501"]
