{% load static %}<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{ "StringNet "|add:name|truncatechars:16 }}</ShortName>
  <Description>Search the patterns of the corpus {{ name }}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Image type="image/svg+xml" width="16" height="16">{{ server }}{% static 'icon.svg' %}</Image>
  <Url type="text/html" method="get" template="{{ server }}{{ search }}?q={searchTerms}"/>
</OpenSearchDescription>
