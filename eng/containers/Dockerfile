# This recipe has not been built. From the checkout's root:
#   docker build -f eng/containers/Dockerfile -t eegfm .        (add --build-arg BACKEND=cuda for a GPU)
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG BACKEND=cpu
COPY . /source
WORKDIR /source
RUN dotnet publish src/EegFoundation.Cli -c Release -p:TorchBackend=$BACKEND -o /opt/eegfm

FROM mcr.microsoft.com/dotnet/runtime:10.0
RUN apt-get update && apt-get install -y --no-install-recommends fonts-dejavu-core openmpi-bin && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/eegfm /opt/eegfm
ENTRYPOINT ["/opt/eegfm/eegfm"]
