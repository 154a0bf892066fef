export const SHOPIFY_EXPORT = `Handle,Title,Body (HTML),Product Category,Type,Published,Option1 Name,Option1 Value,Option2 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Compare At Price,Image Src,Variant Image,Status
tee,Café tee,"<p>Soft,
and ""light""</p>",Apparel > Tops,T-shirts,true,Colour,Red,S,'0012,shopify,4,deny,18.50,25.00,https://cdn.shop.test/tee.jpg,https://cdn.shop.test/red.jpg,active
tee,,,,,,,Blue,S,TEE-BLUE,shopify,0,deny,17.00,,https://cdn.shop.test/back.jpg,,
tee,,,,,,,,,,,,,,,https://cdn.shop.test/side.jpg,,
sofa,Sofa,,,Furniture,true,Title,Default Title,,SOFA,shopify,-2,continue,1250.00,,,,active
card,Card,,,,true,Title,Default Title,,,,0,deny,3.00,,,,draft
`;

export const WOOCOMMERCE_EXPORT = `ID,Type,SKU,Name,Published,Date sale price starts,Date sale price ends,In stock?,Stock,Sale price,Regular price,Categories,Images,Parent,Grouped products
12,variation,,Scarf - Grey,1,,,0,0,,22.50,,,id:11,
11,variable,,Scarf,1,,,1,,,,"Clothing > Winter, Hats\\, scarves &amp; gloves","https://shop.test/a.jpg, https://shop.test/b.jpg",,
13,variation,SCARF-RED,Scarf - Red,1,,,1,parent,19.00,24.00,,,id:11,
14,"simple, virtual",CLASS,Crème brûlée class,1,2020-01-01 0:00:00,2020-01-31 23:59:59,backorder,-1,30.00,1040.00,Classes,,,
15,simple,SECRET,Secret,'-1,,,1,7,,5.00,,,,
16,grouped,SET,Set,1,,,1,,,,,,,"CLASS, id:13"
`;

const ITEMS = `<item><g:id>BOOT-8</g:id><title>Trail boot - 8</title><link>https://shop.test/boot?size=8&amp;a=1</link>
<g:shipping><g:price>4.00 USD</g:price></g:shipping><g:price>120.00 USD</g:price><g:sale_price>99.00 USD</g:sale_price>
<g:item_group_id>BOOT</g:item_group_id><g:availability>in_stock</g:availability>
<g:product_type>Shoes &gt; Boots</g:product_type><g:product_type>Sale</g:product_type></item>
<item><g:id>BOOT-9</g:id><title>Trail boot - 9</title><link>https://shop.test/boot?size=9</link><g:price>1,120.00 USD</g:price>
<g:sale_price>90.00 USD</g:sale_price><g:sale_price_effective_date>2020-02-24T13:00-0800/2020-02-29T15:30-0800</g:sale_price_effective_date>
<g:item_group_id>BOOT</g:item_group_id><g:availability>out of stock</g:availability><g:product_type>Shoes &gt; Boots</g:product_type></item>
<item><g:id>TEA</g:id><title><![CDATA[Thé & biscuits]]></title><link>https://shop.test/tea</link><g:price>4.50 EUR</g:price>
<g:image_link>https://shop.test/tea.jpg</g:image_link><g:availability>preorder</g:availability>
<g:google_product_category>Food, Beverages &gt; Tea</g:google_product_category></item>`;

const NAMESPACE = `xmlns:g="http://base.google.com/ns/1.0"`;

export const RSS_FEED = `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" ${NAMESPACE}><channel><title>Shop</title>
${ITEMS}
</channel></rss>
`;

export const ATOM_FEED = `<feed xmlns="http://www.w3.org/2005/Atom" ${NAMESPACE}>${ITEMS.replaceAll(
  "<item>",
  "<entry><id>tag:shop.test</id>",
)
  .replaceAll("</item>", "</entry>")
  .replace(/<link>(.*?)<\/link>/g, `<link rel="edit" href="https://shop.test/admin"/><link href="$1"/>`)}</feed>`;

export const TSV_FEED =
  `id|title|link|image link|price|sale_price|sale_price_effective_date|item_group_id|availability|product_type|google_product_category
BOOT-8|Trail boot - 8|https://shop.test/boot?size=8&a=1||120.00 USD|99.00 USD||BOOT|in_stock|Shoes > Boots,Sale|187
BOOT-9|Trail boot - 9|https://shop.test/boot?size=9||1,120.00 USD|90.00 USD|2020-02-24T13:00-0800/2020-02-29T15:30-0800|BOOT|out of stock|Shoes > Boots|187
TEA|Thé & biscuits|https://shop.test/tea|https://shop.test/tea.jpg|4.50 EUR||||preorder||Food, Beverages > Tea
`.replaceAll("|", "\t");

export const PLAIN_TABLE = `sku,parentSku,name,categories,price,url,imageUrl,inStock,stock
POT,,Théière,Kitchen|Gifts,30.50,https://shop.test/pot,https://shop.test/pot.jpg,true,
POT-L,POT,"Théière, large",,1234.50,,,true,1200
007,,Spoon,Kitchen,2.25,,,false,0
`;
