<?xml version="1.0" encoding="UTF-8"?>
<!-- An AKA registration (RFC 3310). sipp.test.ts fills in each {name}. -->
<scenario name="AKA registration">
  <send retrans="500"><![CDATA[
    REGISTER sip:{domain} SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <{publicId}>;tag=[pid]
    To: <{publicId}>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[local_ip]:[local_port]>;expires=600000
    Authorization: Digest username="{privateId}", realm="{domain}", uri="sip:{domain}", nonce="", response=""
    Content-Length: 0
  ]]></send>
  <recv response="401" auth="true"/>
  <send retrans="500"><![CDATA[
    REGISTER sip:{domain} SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <{publicId}>;tag=[pid]
    To: <{publicId}>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[local_ip]:[local_port]>;expires=600000
    [authentication username={privateId} aka_K={k} aka_OP={op} aka_AMF={amf}]
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
