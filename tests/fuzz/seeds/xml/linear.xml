<?xml version="1.0"?>
<retina-description-file><basic-microsaccade-generator period-mean__sec="0.2"/>
<retina temporal-step__sec="0.005" pixels-per-degree="5"><log-polar-scheme fovea-radius__deg="2"/>
<outer-plexiform-layer><linear-version center-sigma__deg="0.1" center-n__uint="2" opl-relative-weight="0.5" leaky-heat-equation="0">
<undershoot relative-weight="0.8" tau__sec="0.1"/></linear-version></outer-plexiform-layer>
<contrast-gain-control adaptation-tau__sec="0.01"/><!-- a comment -->
<ganglion-layer sign="-1" sigma-pool__deg="1"><spiking-channel sigma-V="0.1"><circular-array diameter__deg="3"/></spiking-channel></ganglion-layer>
</retina></retina-description-file>
